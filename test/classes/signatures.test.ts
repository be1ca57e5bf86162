import { C, testForms } from "./forms";

const signal = (declaration: string, before = "") =>
  `${before}\n${C}signals:\n  ${declaration};\n};`;

testForms("unsupported-signature", {
  "an rvalue reference": signal("void «went»(QString &&name)"),
  "an rvalue reference beside an overload that takes the call": `${C}public slots:
  void set(const QString &) {}\n  void set(QString &&) {}\n};`,
  "an `&&` in a default argument": signal("void went(bool far = true && false)"),
  "a unique_ptr by value": signal("void «went»(std::unique_ptr<int> to)", "#include <memory>"),
  "a unique_ptr by reference": signal(
    "void went(const std::unique_ptr<int> &to)",
    "#include <memory>",
  ),
  "a pointer to a function": signal("void «went»(void (*done)(int))"),
  "a std::function": signal(
    "void went(std::function<void(int (*)())> done)",
    "#include <functional>",
  ),
  "a pointer to a function in an invokable, which moc passes over": `${C}  Q_INVOKABLE void go(void (*done)(int)) {}\n};`,
  "a static signal": signal("static void «went»()"),
  "a deleted slot": `${C}public slots:\n  void «go»() = delete;\n};`,
  "a declared class by value": signal("void «went»(Zone to)", "class Zone;"),
  "a declared class by reference": signal("void went(const Zone &to)", "class Zone;"),
  "a declared class that is complete where the output is": {
    h: signal("void went(Zone to)", "class Zone;"),
    cpp: 'class Zone {};\n#include "moc_c.cpp"',
  },
  "a plain function": `${C}  void take(QString &&name);\n};`,
});
