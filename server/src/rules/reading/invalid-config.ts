import { defineRule } from "../rule";

export const invalidConfig = defineRule({
  code: "invalid-config",
  severity: "warning",
  summary: "`.moclens.json` has a syntax error, an unknown key or a value of the wrong type.",
  page: {
    details:
      "The finding sits at the key concerned. That key is ignored, and the file's other keys still apply.",
    prevents:
      "A setting that silently has no effect, such as a rule that stays on or a folder that is still checked.",
    fix: "Correct the key or its value. [Configuration](../configuration.md) lists the keys.",
    example: {
      ".moclens.json": '{ "excludes": ["third_party"] }\n',
      "CMakeLists.txt": "cmake_minimum_required(VERSION 3.16)\nproject(app CXX)\n",
    },
  },
});
