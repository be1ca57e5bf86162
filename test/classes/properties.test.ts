import { expect, test } from "vitest";
import { propertyMemberAt } from "../../server/src/plan/properties";
import { open, ROOT } from "../support/workspace";
import { C, fixtureOf, testForms } from "./forms";

const members =
  "public:\n  int value() const { return 0; }\n  void setValue(int) {}\n  int m_other = 0, m_value = 0;\nsignals:\n  void changed();\n};";
const property = (accessors: string) => `${C}  Q_PROPERTY(int value ${accessors})\n${members}`;

testForms("property-unknown-member", {
  "all known": property(
    "READ value WRITE setValue\n    NOTIFY changed STORED false REVISION(1, 2) FINAL",
  ),
  READ: { h: property("READ «valeu»"), fixed: "READ value)" },
  WRITE: { h: property("READ value WRITE «setvalue»"), fixed: "WRITE setValue)" },
  NOTIFY: { h: property("READ value NOTIFY «change»"), fixed: "NOTIFY changed)" },
  "NOTIFY in Qt 5": { h: property("READ value NOTIFY «change»"), qt: 5 },
  MEMBER: { h: property("MEMBER «_value»"), fixed: "MEMBER m_value)" },
  "RESET, with no name near it": { h: property("READ value RESET «clear»"), fixed: false },
  "a READ that a second one replaces": property("READ m_value READ value"),
  "a MEMBER that moc never names": property("MEMBER gone READ value WRITE setValue"),
  "a MEMBER that is a function": { h: property("MEMBER «value»"), fixed: "MEMBER m_value)" },
  "a READ that is a variable": property("READ «m_value»"),
  "a NOTIFY that is no signal": property("READ value NOTIFY ‹value›"),
  "a gadget's NOTIFY, which moc ignores":
    "class C {\n  Q_GADGET\n  Q_PROPERTY(int a MEMBER a NOTIFY gone)\n  int a;\n};",
  "a member of a base": `struct B { int a() const { return 0; } };\nclass C : public QObject, public B {\n  Q_OBJECT\n  Q_PROPERTY(int a READ a NOTIFY destroyed)\n};`,
  "a member that Q_OBJECT declares": `${C}  Q_PROPERTY(const QMetaObject *a READ metaObject)\n};`,
  "a member of a Qt base":
    "#include <QTimer>\nclass C : public QTimer {\n  Q_OBJECT\n  Q_PROPERTY(int a READ interval WRITE «setIntervall»)\n};",
  "a member of QObject where no Qt is installed": {
    h: `${C}  Q_PROPERTY(QString a READ objectName WRITE «setName»)\n};`,
    options: { installed: false },
  },
  "a base that is not found":
    "#include <vendor.h>\nclass C : public Vendor {\n  Q_OBJECT\n  Q_PROPERTY(int a READ a)\n};",
  "a member that a macro declares": `#define GETTER(name) int name() const { return 0; }\n${C}  Q_PROPERTY(int a READ a RESET «clear»)\n  GETTER(a)\n};`,
  "a member whose name a macro pastes": `#define GETTER(name) int get##name() const { return 0; }\n${C}  Q_PROPERTY(int a READ getA)\n  GETTER(A)\n};`,
  "a member that only the compiler sees": `${C}  Q_PROPERTY(int a MEMBER a)\n#ifndef Q_MOC_RUN\n  int a;\n#endif\n};`,
  "a member that is switched off": `${C}  Q_PROPERTY(int a MEMBER «a»)\n#ifdef Q_OS_WIN\n  int a;\n#endif\n};`,
  "a member of an anonymous union": `${C}  Q_PROPERTY(int a MEMBER a)\n  union { int a; float b; };\n};`,
  "a parameter of the same name": `${C}  Q_PROPERTY(int a READ «a»)\n  void set(int a) { a++; }\n};`,
  "an expression": `${C}  Q_PROPERTY(int a MEMBER (d.a))\n  struct { int a; } d;\n};`,
  "a private property": `struct P { int a() const { return 0; } };\n${C}  Q_PRIVATE_PROPERTY(d, int a READ a)\n  P *d;\n};`,
});

const zone = { "zone/zone.h": "#pragma once\nclass Zone {};" };
const holding = (type: string, more = "") =>
  `class Zone;\n${C}${more}  Q_PROPERTY(${type} zone READ zone CONSTANT)\n  ${type.replace(/[«»]/g, "")} zone() const;\n};`;
const pointing = (type: string, more = "") =>
  holding(type, more).replace("const;", "const { return {}; }");
const searched = "target_include_directories(app PRIVATE .)";

testForms("property-incomplete-type", {
  "a pointer": {
    h: pointing("«Zone» *"),
    listed: zone,
    cmake: searched,
    fixed: 'Q_OBJECT\n  Q_MOC_INCLUDE("zone/zone.h")',
  },
  "a header that no include directory leads to": {
    h: pointing("const «Zone» *"),
    listed: zone,
    fixed: '#include <QObject>\n#include "zone/zone.h"',
  },
  "a header that no target knows": {
    h: pointing("«Zone» *"),
    unlisted: { "zone.h": "class Zone {};" },
    fixed: '#include "zone.h"',
  },
  "a pointer in Qt 5": { h: pointing("Zone *"), listed: zone, qt: 5 },
  "a value in Qt 5": {
    h: holding("«Zone»"),
    cpp: '#include "zone/zone.h"\nZone C::zone() const { return {}; }',
    qt: 5,
    listed: zone,
    fixed: '#include <QObject>\n#include "zone/zone.h"',
  },
  "a list of pointers": { h: pointing("QList<«Zone» *>"), listed: zone },
  "a std::shared_ptr": {
    h: `#include <memory>\n${pointing("std::shared_ptr<Zone>")}`,
    listed: zone,
  },
  "with Q_MOC_INCLUDE": {
    h: pointing("Zone *", '  Q_MOC_INCLUDE("zone/zone.h")\n'),
    listed: zone,
    cmake: searched,
  },
  "defined further down": `${pointing("Zone *")}\nclass Zone {};`,
  "an opaque pointer": `class Zone;\nQ_DECLARE_OPAQUE_POINTER(Zone *)\n${pointing("Zone *")}`,
  "defined nowhere": { h: pointing("«Zone» *"), fixed: false },
  "perhaps from a header that we cannot read": `#include <vendor.h>\n${pointing("Zone *")}`,
  "included before the output": {
    h: pointing("Zone *"),
    listed: zone,
    cpp: '#include "zone/zone.h"\n#include "moc_c.cpp"',
  },
  "included after the output": {
    h: pointing("«Zone» *"),
    listed: zone,
    cpp: '#include "moc_c.cpp"\n#include "zone/zone.h"',
  },
  "a meta class earlier in mocs_compilation.cpp": {
    h: pointing("Zone *"),
    listed: { "a.h": "#include <QObject>\nclass Zone : public QObject {\n  Q_OBJECT\n};" },
  },
  "a meta class later in mocs_compilation.cpp": {
    h: pointing("«Zone» *"),
    listed: {
      "z.h": "#pragma once\n#include <QObject>\nclass Zone : public QObject {\n  Q_OBJECT\n};",
    },
  },
  "a class of Qt's": {
    h: `class QTimer;\n${pointing("«QTimer» *")}`,
    fixed: "Q_MOC_INCLUDE(<QTimer>)",
  },
  "a class of Qt's that another header brings": `#include <QFile>\nclass QIODevice;\n${pointing("QIODevice *")}`,
});

test("a name in a property leads to the member, also in a base", () => {
  const base = "#pragma once\nstruct B {\n  int size() const { return 0; }\n};";
  const h =
    '#include "b.h"\nclass C : public QObject, public B {\n  Q_OBJECT\n  Q_PROPERTY(int size READ size NOTIFY grown RESET gone)\nsignals:\n  void grown();\n};';
  const { workspace, disk } = open(fixtureOf({ h, unlisted: { "b.h": base } }, ""));
  const path = `${ROOT}/c.h`;
  const [analysis] = workspace.analysesOf(path);
  const from = (text: string) =>
    propertyMemberAt(analysis, path, disk[path].indexOf(text) + text.length - 1)?.member;
  const size = base.indexOf("size");
  expect(from("READ size")).toEqual({ file: `${ROOT}/b.h`, start: size, end: size + 4 });
  expect(from("NOTIFY grown")?.start).toBe(disk[path].indexOf("grown();"));
  expect(from("RESET gone")).toBeUndefined();
  expect(from("int size")).toBeUndefined();
});

testForms("bad-property", {
  "a misspelt first keyword": { h: property("«REED» value"), fixed: "value READ value)" },
  "a misspelt later keyword": {
    h: property("READ value «NOTFY» changed"),
    fixed: "NOTIFY changed",
  },
  "a keyword in lower case": {
    h: property("READ value «write» setValue"),
    fixed: "WRITE setValue",
  },
  "a comma": { h: property("READ value«,» WRITE setValue"), fixed: "READ value WRITE" },
  "a comma in the type, and in a revision": `#include <QMap>\n${C}  Q_PROPERTY(QMap<int, int> a MEMBER a REVISION(1, 2))\n  QMap<int, int> a;\n};`,
  "names that are like keywords": `${C}  Q_PROPERTY(unsigned int user READ read WRITE write)\n  unsigned read() { return 0; }\n  void write(unsigned) {}\n};`,
  "a macro for a keyword": `#define GET READ\n${property("GET value")}`,
  "a READ that needs an argument": property("READ «setValue»"),
  "a WRITE that takes none": property("READ value WRITE «value»"),
  "default arguments and overloads": `${C}  Q_PROPERTY(int a READ a WRITE a)\n  int a(bool fresh = false, int n = 0) { return 0; }\n};`,
  "an overload from a base": `struct B { int a() { return 0; } };\nclass C : public QObject, public B {\n  Q_OBJECT\n  Q_PROPERTY(int a READ a)\n  using B::a;\n  int a(int) { return 0; }\n};`,
});
