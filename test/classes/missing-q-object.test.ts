import { C, testForms } from "./forms";

const signalling = (name: string, more = "") =>
  `class ${name} : public QObject {\n${more}signals:\n  void changed();\n};`;
const emitting = "int main() { C c; emit c.changed(); }";

const cast = "void f(QObject *o) { qobject_cast<C *>(o); }";
const plain = (name = "C") => `class ${name} : public QObject {\n};`;

testForms("missing-q-object", {
  "a plain subclass that is cast to": { h: plain("«C»"), cpp: cast, fixed: "Q_OBJECT" },
  "a cast in a comment": { h: plain(), cpp: `// ${cast}` },
  "a cast that is switched off": { h: plain(), cpp: `#if 0\n${cast}\n#endif` },
  "a cast in a template": { h: plain(), cpp: `template <class T> ${cast}` },
  "a cast to an interface": { h: `${plain()}\nQ_DECLARE_INTERFACE(C, "c")`, cpp: cast },
  "a plain subclass": "class C : public QObject { int value; };",
  "a signal that is emitted": {
    h: signalling("«C»"),
    cpp: emitting,
    fixed: "{\n  Q_OBJECT\nsignals:",
  },
  "a signal that is not used": signalling("‹C›"),
  "a signal that is connected": {
    h: signalling("«C»"),
    cpp: "int main() { C c; QObject::connect(&c, &C::changed, [] {}); }",
  },
  "a signal that a method emits": {
    h: signalling("«C»", "  void step();\n"),
    cpp: "void C::step() { if (true) { emit changed(); } }",
  },
  "a signal that the private class emits": {
    h: signalling("«C»"),
    cpp: "struct P { C *q_func(); void step(); };\nvoid P::step() { Q_Q(C); emit q->changed(); }",
  },
  "a signal that a subclass emits": {
    h: `${signalling("«C»")}\nclass D : public C { void step(); };`,
    cpp: "void D::step() { emit changed(); }",
  },
  "an inline method that emits and is called": {
    h: signalling("«C»", "public:\n  void step() { emit changed(); }\n"),
    cpp: "int main() { auto *c = new C; c->step(); }",
  },
  "an inline method that emits and is never called": {
    h: signalling("‹C›", "public:\n  void step() { emit changed(); }\n"),
    cpp: "int main() { C c; }",
  },
  "a constructor that emits": {
    h: signalling("«C»", "public:\n  C() { emit changed(); }\n"),
    cpp: "int main() { C c; }",
  },
  "another class's function of the signal's name": {
    h: `${signalling("‹C›")}\nstruct D { void changed() {} };`,
    cpp: "int main() { C c; D d; d.changed(); }",
  },
  "a signal that only an unused library emits": {
    h: signalling("‹C›", "  void step();\n"),
    targets: "add_library(lib STATIC main.cpp c.h)",
    cpp: "void C::step() { emit changed(); }",
  },
  "a use that is switched off": {
    h: signalling("‹C›"),
    cpp: "#if 0\nvoid f(C c) { c.changed(); }\n#endif",
  },
  "a signal named in SIGNAL()": {
    h: signalling("‹C›", "  void wire();\n"),
    cpp: "void C::wire() { connect(this, SIGNAL(changed()), this, SLOT(deleteLater())); }",
  },
  "Q_SIGNAL on one function": {
    h: "class «C» : public QObject {\npublic:\n  Q_SIGNAL void changed();\n};",
    cpp: emitting,
  },
  "a slot": "class ‹C› : public QObject {\npublic Q_SLOTS:\n  void reset() {}\n};",
  "an invokable":
    "class ‹C› : public QObject {\npublic:\n  virtual Q_INVOKABLE void reset() {}\n};",
  "a property": "class ‹C› : public QObject {\n  Q_PROPERTY(int a MEMBER a)\n  int a;\n};",
  "a slot that only overrides": {
    h: `${C}public slots:\n  virtual void reset() {}\n};`,
    listed: { "d.h": '#include "c.h"\nclass D : public C {\npublic slots:\n  void reset() {}\n};' },
    cpp: '#include "d.h"',
  },
  "an interface with pure signals and slots":
    "class I {\nsignals:\n  virtual void changed() = 0;\npublic slots:\n  virtual void reset() = 0;\n};",
  "slots in a file that moc reads for another class": `${C}};\nclass «D» : public QObject {\npublic slots:\n  void reset() {}\n};`,
  "an invokable in such a file": `${C}};\nclass ‹D› : public QObject {\n  Q_INVOKABLE void reset() {}\n};`,
  "a macro that is switched off": {
    h: signalling("«C»", "#if 0\n  Q_OBJECT\n#endif\n"),
    cpp: emitting,
  },
  "a wrapper": {
    h: `#define APP_OBJECT(name) Q_OBJECT\n${signalling("C", "  APP_OBJECT(C)\n")}`,
    cpp: emitting,
    cmake: "set_property(TARGET app APPEND PROPERTY AUTOMOC_MACRO_NAMES APP_OBJECT)",
  },
  "a macro from a header that we cannot read": `#include <vendor/object.h>\n${signalling("C", "  VENDOR_OBJECT\n")}`,
  "Q_ENUM in a plain class": {
    h: "class «C» {\npublic:\n  enum E { A };\n  Q_ENUM(E)\n};",
    fixed: "{\n  Q_GADGET\npublic:",
  },
  "a gadget with a signal": {
    h: signalling("«C»", "  Q_GADGET\n"),
    cpp: emitting,
    fixed: "  Q_OBJECT\nsignals:",
  },
  "the fix in a source includes the output": {
    cpp: `${signalling("«C»")}\n${emitting}`,
    fixed: '#include "main.moc"',
  },
  "the fix in a header lists it": {
    unlisted: { "include/d.h": `#include <QObject>\n${signalling("«C»")}` },
    cpp: `#include "include/d.h"\n${emitting}`,
    fixed: "c.h include/d.h",
  },
  "the fix gives a library's header to the library": {
    targets:
      "add_library(lib lib/src/d.cpp)\nadd_executable(app main.cpp)\ntarget_link_libraries(app PRIVATE lib)",
    unlisted: {
      "lib/d.h": `#include <QObject>\n${signalling("«C»")}`,
      "lib/src/d.cpp": '#include "../d.h"',
    },
    cpp: `#include "lib/d.h"\n${emitting}`,
    fixed: "add_library(lib lib/src/d.cpp lib/d.h)",
  },
  "the fix keeps a struct's members public": {
    h: "struct ‹C› : QObject { int a; Q_INVOKABLE void f() {} };",
    fixed: "Q_OBJECT\npublic:\n int a;",
  },
  "no fix for a template": {
    h: `template <class T>\n${signalling("«C»")}`,
    cpp: "int main() { C<int> c; emit c.changed(); }",
    fixed: false,
  },
  "no fix for a class that is no QObject": {
    h: "class «C» {\nsignals:\n  void changed();\n};",
    cpp: emitting,
    fixed: false,
  },
});
