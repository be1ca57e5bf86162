import { COUNTER_HEADER, COUNTER_MAIN, listfile } from "../examples";
import { defineRule } from "../rule";

export const wrapCppMisuse = defineRule({
  code: "wrap-cpp-misuse",
  severity: "error",
  summary: "A call of `qt_wrap_cpp` cannot do what it was written for.",
  page: {
    details:
      "It fires for a target in place of the variable before Qt 6.8, for a source file without `TARGET` from Qt 6.8 on, for a generator expression in `OPTIONS` without `TARGET`, for an unescaped `,` or `>` that breaks such an expression, and for a call whose outputs only a target of another folder lists. It is a warning where moc still gets arguments that it accepts.",
    prevents:
      "`moc: Too many input files specified`, `main.moc: No such file or directory`, or `undefined reference to vtable for Counter`.",
    fix: "The quick fix adds `TARGET`, writes `$<COMMA>` and `$<ANGLE-R>`, or rewrites the call for the Qt in use.",
    example: {
      "CMakeLists.txt": listfile(
        'qt_wrap_cpp(MOCS counter.h OPTIONS "$<$<CONFIG:Debug>:-DTRACE>")',
        "add_executable(app main.cpp ${MOCS})",
      ),
      "counter.h": COUNTER_HEADER,
      "main.cpp": COUNTER_MAIN,
    },
  },
});
