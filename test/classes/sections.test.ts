import { C, testForms } from "./forms";

const noKeywords = "target_compile_definitions(app PRIVATE QT_NO_KEYWORDS)";

testForms("bad-section", {
  "a parameter whose type is in capitals": `class URL;\n${C}signals:\n  void went(URL *to);\n  void came(ns::URL &from);\n};`,
  "a pointer to a function with a calling convention": `${C}signals:\n  void (WINAPI *«went»)(int);\n};`,
  "a constructor": `${C}public slots:\n  «C»(int) {}\n};`,
  "every right label": `${C}signals:\nQ_SIGNALS:\npublic slots:\nprivate /* */ Q_SLOTS :\nprotected:\n  int a;\n};`,
  "slots without access": { h: `${C}  «slots:»\n  void f() {}\n};`, fixed: "public slots:" },
  "slots below an access label": { h: `${C}private:\n  «Q_SLOTS:»\n};`, fixed: "private Q_SLOTS:" },
  "signals with access": {
    h: `${C}  «protected signals:»\n  void f();\n};`,
    fixed: "\n  signals:",
  },
  "no colon": { h: `${C}  «public slots»\n  void f() {}\n};`, fixed: "public slots:" },
  "a wrong label that is switched off": `${C}#ifdef Q_OS_WIN\nslots:\n#endif\n};`,
  "a keyword under QT_NO_KEYWORDS": {
    h: `${C}  «signals:»\n  void f();\n};`,
    cmake: noKeywords,
    fixed: "Q_SIGNALS:",
  },
  "members named like the keywords": {
    h: `${C}  unsigned slots : 2;\n  int signals;\n};`,
    cmake: noKeywords,
  },
  "data at the end of slots": {
    h: `${C}protected slots:\n  void f() {}\n  int «a» = 1;\n  QString b;\n};`,
    fixed: "  void f() {}\nprotected:\n  int a = 1;\n  QString b;\n};",
  },
  "data among signals": {
    h: `${C}signals:\n  void f();\n  static const int «a»{1};\n  void g();\n};`,
    fixed: "public:\n  static const int a{1};\nsignals:\n  void g();",
  },
  "a function pointer": `${C}public slots:\n  void (*«f»)(int);\n};`,
  "a std::function": `#include <functional>\n${C}public slots:\n  std::function<void(int)> «f»;\n};`,
  "an enum": `${C}signals:\n  «enum E { A };»\n};`,
  "a using-declaration": `${C}public slots:\n  using QObject::«deleteLater»;\n};`,
  "a template": `${C}public slots:\n  template <class T> void «f»(T) {}\n};`,
  "a destructor": `${C}public slots:\n  ~«C»() {}\n};`,
  "a property": {
    h: `${C}  int a;\nsignals:\n  «Q_PROPERTY»(int a MEMBER a)\n};`,
    fixed: "public:\n  Q_PROPERTY",
  },
  "a friend, and functions of all shapes": `${C}public slots:\n  friend class D;\n  auto f() -> int { return 1; };\n  [[nodiscard]] const char *g(int = 1) const noexcept { return "}"; }\n};`,
  "data that moc does not see": `${C}public slots:\n#ifndef Q_MOC_RUN\n  int a;\n#endif\n};`,
  "data after a macro that ends the section": `#define DATA private:\n${C}public slots:\n  DATA\n  int a;\n};`,
  "data after a section that is switched off": `${C}#ifdef Q_OS_WIN\nsignals:\n#endif\n  int a;\n};`,
  "data in a class that moc never reads":
    "class I {\npublic slots:\n  virtual void f() = 0;\n  int a;\n};",
  "a function that is still being typed": `${C}public slots:\n  void rese\nprivate:\n};`,
});

const signal = `${C}signals:\n  void changed(int);\n`;

testForms("signal-defined", {
  "in the class": { h: `${C}signals:\n  void «changed»() {}\n};`, fixed: "void changed();" },
  "with Q_SIGNAL": `${C}  Q_SIGNAL void «changed»() {}\n};`,
  "in a source": {
    h: `${signal}};`,
    cpp: "int a;\n\nvoid\nC::«changed»(int)\n{\n  a++;\n}\n\nint b;",
    fixed: "int a;\n\nint b;",
  },
  "below the class": `${signal}};\ninline void C::«changed»(int) {}`,
  "inline in a source": { h: `${signal}};`, cpp: "inline void C::‹changed›(int) {}" },
  "in a namespace": {
    h: `namespace n {\n${signal}};\n}`,
    cpp: "using namespace n;\nvoid C::«changed»(int) {}",
  },
  "an overload that is no signal": {
    h: `${signal}public:\n  void changed(const QString &text);\n};`,
    cpp: "void C::changed(QString const &) {}",
  },
  "the overload that is the signal": {
    h: `${signal}public:\n  void changed(const QString &text) {}\n};`,
    cpp: "void C::«changed»(const int value) {}",
  },
  "a namesake class": {
    h: `${signal}};\nnamespace n { struct C { void changed(int); }; }`,
    cpp: "namespace n { void C::changed(int) {} }",
  },
  "switched off": { h: `${signal}};`, cpp: "#ifdef Q_QDOC\nvoid C::changed(int) {}\n#endif" },
  "a call": { h: `${signal}public:\n  void f();\n};`, cpp: "void C::f() { C::changed(1); }" },
});

const slot = (name: string, more = "") => `${C}public slots:\n  void ${name}();\n${more}};`;
const library = (kind: string) =>
  `add_library(lib ${kind} lib.cpp c.h)\nadd_executable(app main.cpp)\ntarget_link_libraries(app PRIVATE lib)`;

testForms("slot-undefined", {
  "an invokable operator, which moc passes over": `${C}  Q_INVOKABLE int operator()(int key);\n};`,
  "defined by a macro that is undefined afterwards": {
    h: slot("reset"),
    cpp: "#define EMPTY(name) void C::name() {}\nEMPTY(reset)\n#undef EMPTY",
  },
  "a slot": { h: slot("«reset»"), fixed: "void reset() {}" },
  "a slot that is defined": { h: slot("reset"), cpp: "void C::reset() {}" },
  "the fix goes beside the other definitions": {
    h: `namespace n {\n${slot("reset", "  virtual bool «set»(const QString &text, int * = nullptr) const;\n")}\n}`,
    cpp: "namespace n {\nvoid C::reset() {}\n}",
    fixed:
      "void C::reset() {}\n\nbool C::set(const QString &text, int *) const\n{\n    return {};\n}\n}",
  },
  "an invokable of a gadget": "class C {\n  Q_GADGET\n  Q_INVOKABLE int «f»();\n};",
  "an invokable constructor": `${C}public:\n  Q_INVOKABLE «C»(int);\n};`,
  "one that is defaulted outside": {
    h: `${C}public:\n  Q_INVOKABLE C();\n};`,
    cpp: "C::C() = default;",
  },
  "a property's reader": `${C}  Q_PROPERTY(int a READ a CONSTANT)\n  int «a»() const;\n};`,
  "a pure slot": `${C}public slots:\n  virtual void reset() = 0;\n};`,
  "a private slot": {
    h: `struct P { void _q_reset() {} };\n${C}  P *d;\n  Q_PRIVATE_SLOT(d, void _q_reset())\n};`,
  },
  "one overload of two": {
    h: slot("set", "  void «set»(int);\n"),
    cpp: "void C::set() {}",
  },
  "one overload of two with as many parameters": {
    h: `${C}public slots:\n  void set(int);\n  void «set»(bool);\n};`,
    cpp: "void C::set(int value) {}",
  },
  "an overload under another name of its type": {
    h: `using Count = int;\n${C}public slots:\n  void set(int);\npublic:\n  void set(bool);\n};`,
    cpp: "void C::set(Count) {}",
  },
  "defined in a comment": { h: slot("«reset»"), cpp: "// void C::reset() {}" },
  "defined for another platform": {
    h: slot("«reset»"),
    cpp: "#ifdef Q_OS_WIN\nvoid C::reset() {}\n#endif",
    fixed: false,
  },
  "declared for another platform": `${C}public slots:\n#ifdef Q_OS_WIN\n  void reset();\n#endif\n};`,
  "an inherited function that is declared for moc alone": `struct B { void reset() {} };\nclass C : public QObject, public B {\n  Q_OBJECT\n#ifdef Q_MOC_RUN\npublic slots:\n  void reset();\n#endif\n};`,
  "defined for a namesake class": {
    h: `${slot("«reset»")}\nnamespace n { struct C { void reset(); }; }`,
    cpp: "void n::C::reset() {}",
  },
  "defined through an alias": { h: slot("reset"), cpp: "using D = C;\nvoid D::reset() {}" },
  "defined by a macro": {
    h: slot("reset"),
    cpp: "#define EMPTY(name) void C::name() {}\nEMPTY(reset)",
  },
  "defined by a macro that pastes": {
    h: slot("onReset"),
    cpp: "#define HANDLER(name) void C::on##name() {}\nHANDLER(Reset)",
  },
  "defined in an included file": {
    h: slot("reset"),
    cpp: '#include "c.inc"',
    unlisted: { "c.inc": "void C::reset() {}" },
  },
  "defined in a generated source": {
    h: slot("reset"),
    cmake:
      "add_custom_command(OUTPUT made.cpp COMMAND generate)\ntarget_sources(app PRIVATE made.cpp)",
  },
  "beside a generated source, where the rest of the class is written by hand": {
    h: slot("‹reset›", "  void step();\n"),
    cpp: "void C::step() {}",
    cmake:
      "add_custom_command(OUTPUT made.cpp COMMAND generate)\ntarget_sources(app PRIVATE made.cpp)",
  },
  "sources that are unknown": {
    h: slot("reset"),
    cmake:
      "execute_process(COMMAND list-sources OUTPUT_VARIABLE more)\ntarget_sources(app PRIVATE ${more})",
  },
  "a class that is implemented outside the project": slot("reset", "public:\n  C();\n"),
  "defined in the program that links the library": {
    h: slot("reset"),
    cpp: "void C::reset() {}",
    targets: library("STATIC"),
    unlisted: { "lib.cpp": "" },
  },
  "a library's class that the program uses": {
    h: slot("«reset»"),
    cpp: "int main() { C c; }",
    targets: library("STATIC"),
    unlisted: { "lib.cpp": "" },
  },
  "a library's class that the program uses through a function": {
    h: slot("«reset»"),
    cpp: "void run();\nint main() { run(); }",
    targets: library("STATIC"),
    unlisted: { "lib.cpp": '#include "c.h"\nvoid run() { C c; }' },
  },
  "beside a macro that pastes other names": {
    h: slot("«reset»"),
    cpp: "#define TEST(name) void test##name() { std::size_t reset; }\nTEST(One)",
  },
  "a library's class that nothing uses": {
    h: slot("‹reset›"),
    targets: library("STATIC"),
    unlisted: { "lib.cpp": "" },
  },
});
