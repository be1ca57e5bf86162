import { defineRule } from "../rule";

export const qtNotFound = defineRule({
  code: "qt-not-found",
  severity: "info",
  summary: "The Qt that the project asks for is not installed where Moc Lens looked.",
  page: {
    details:
      "Diagnostics go on with the version that the project asks for. Running moc, and checks that read Qt's own headers, need the installation.",
    prevents: '`Could not find a package configuration file provided by "Qt6"`',
    fix: "Install Qt, or say where it is: see [configuration](../configuration.md).",
    example: {
      "CMakeLists.txt":
        "cmake_minimum_required(VERSION 3.16)\nproject(demo LANGUAGES CXX)\nfind_package(Qt6 REQUIRED COMPONENTS Core)\n",
    },
  },
});
