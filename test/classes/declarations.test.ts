import { C, testForms } from "./forms";

const tool = "struct Tool { virtual ~Tool() = default; };\n";
const declared = 'Q_DECLARE_INTERFACE(Tool, "tool")\n';
const using = (names: string, base = "Tool") =>
  `class C : public QObject, public ${base} {\n  Q_OBJECT\n  Q_INTERFACES(${names})\n};\n`;

testForms("undeclared-interface", {
  declared: tool + declared + using("Tool"),
  "not declared": { h: tool + using("«Tool»"), fixed: '};\n\nQ_DECLARE_INTERFACE(Tool, "Tool")\n' },
  "the second of two": `${tool}${declared}struct Other {};\n${using("Tool «Other»", "Tool, public Other")}`,
  "declared too late": tool + using("«Tool»") + declared,
  "declared under another spelling": {
    h: `namespace n {\n${tool}}\nQ_DECLARE_INTERFACE(n::Tool, "tool")\nnamespace n {\n${using("«Tool»")}}`,
    fixed: "Q_INTERFACES(n::Tool)",
  },
  "declared only for the compiler": `${tool}#ifndef Q_MOC_RUN\n${declared}#endif\n${using("«Tool»")}`,
  "declared in an included header": {
    h: `#include "tool.h"\n${using("Tool")}`,
    unlisted: { "tool.h": tool + declared },
  },
  "declared by a wrapper": `#define INTERFACE(x) Q_DECLARE_INTERFACE(x, "x")\n${tool}INTERFACE(Tool)\n${using("Tool")}`,
  "one of Qt's": {
    h: `#include <QGraphicsItem>\n${using("QGraphicsItem", "QGraphicsItem")}`,
    modules: "Widgets",
  },
  "a class of Qt's that is no interface": `#include <QRunnable>\n${using("«QRunnable»", "QRunnable")}`,
  "from an installed library": `#include <vendor.h>\n${using("Vendor", "Vendor")}`,
});

const registered = (macro: string) => `enum E { A };\n  ${macro}(E)\n`;

testForms("missing-q-namespace", {
  present: `namespace n {\nQ_NAMESPACE\n${registered("Q_ENUM_NS")}}`,
  exported: `namespace n {\nQ_NAMESPACE_EXPORT(Q_DECL_EXPORT)\n${registered("Q_ENUM_NS")}}`,
  "missing, once for the block": {
    h: `namespace a::b {\n${registered("«Q_ENUM_NS»")}enum F { B };\nQ_FLAG_NS(F)\n}`,
    fixed: "namespace a::b {\nQ_NAMESPACE\n",
  },
  "missing in a source": {
    cpp: `namespace n {\n${registered("«Q_FLAG_NS»")}}`,
    fixed: '#include "main.moc"',
  },
  "only in an earlier block": `namespace n {\nQ_NAMESPACE\n}\nnamespace n {\n${registered("«Q_ENUM_NS»")}}`,
  "only in the namespace around it": `namespace n {\nQ_NAMESPACE\nnamespace m {\n${registered("«Q_ENUM_NS»")}}\n}`,
  "only below it": {
    h: `namespace n {\n${registered("«Q_ENUM_NS»")}Q_NAMESPACE\n}`,
    fixed: "{\nQ_NAMESPACE\nenum",
  },
  "in another file, where moc never reads this one": {
    h: "namespace n {\nQ_NAMESPACE\n}",
    cpp: `namespace n {\n${registered("‹Q_ENUM_NS›")}}`,
    fixed: false,
  },
  "in a header that moc's input includes": {
    h: 'namespace n {\nQ_NAMESPACE\n}\n#include "more.h"',
    unlisted: { "more.h": `namespace n {\n${registered("«Q_ENUM_NS»")}}` },
  },
  "Q_ENUM in a namespace": {
    h: `namespace n {\nQ_NAMESPACE\n${registered("«Q_ENUM»")}}`,
    fixed: "Q_ENUM_NS(E)",
  },
  "Q_ENUM_NS in a class": { h: `${C}public:\n${registered("«Q_ENUM_NS»")}};`, fixed: "Q_ENUM(E)" },
  "switched off": `namespace n {\n#if 0\n${registered("Q_ENUM_NS")}#endif\n}`,
});
