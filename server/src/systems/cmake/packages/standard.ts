/** The modules that come with CMake. */
import { after, ignored, named } from "../commands/define";
import { identifierFrom } from "../commands/strings";
import { option, setCacheDefault } from "../commands/variables";
import { inBuild, writeFile } from "../language/disk";
import type { Builtins, Machine } from "../language/machine";
import type { Value } from "../language/value";
import { addTarget } from "../commands/targets";

export type Modules = ReadonlyMap<string, (m: Machine) => void>;

/** Including one of these only defines commands, and ours are always there. */
export const STANDARD_MODULE =
  /^(?:(?:CMake|Check|CPack|CTest|Use|Test|FindPackage|Fetch|External|Write|GoogleTest|Compiler\/|Platform\/)[\w/-]*|(?:Macro)?AddFileDependencies|BundleUtilities|Dart|DeployQt4|Documentation|FeatureSummary|GenerateExportHeader|GetPrerequisites|InstallRequiredSystemLibraries|ProcessorCount|SelectLibraryConfigurations)$/;

const INSTALL_FOLDERS = {
  BINDIR: "bin",
  SBINDIR: "sbin",
  LIBEXECDIR: "libexec",
  SYSCONFDIR: "etc",
  LOCALSTATEDIR: "var",
  LIBDIR: "lib",
  INCLUDEDIR: "include",
  DATAROOTDIR: "share",
  DATADIR: "share",
  LOCALEDIR: "share/locale",
  MANDIR: "share/man",
  DOCDIR: "share/doc",
};

export function setInstallFolders(m: Machine): void {
  for (const [name, folder] of Object.entries(INSTALL_FOLDERS)) {
    setCacheDefault(m, `CMAKE_INSTALL_${name}`, folder);
    if (m.text(`CMAKE_INSTALL_${name}`) === "") m.set(`CMAKE_INSTALL_${name}`, folder);
    m.set(`CMAKE_INSTALL_FULL_${name}`, `/usr/local/${folder}`);
  }
}

export const standardModules: Modules = new Map([
  ["GNUInstallDirs", setInstallFolders],
  ["CTest", (m: Machine) => option(m, "BUILD_TESTING", "ON")],
]);

/** The header's macros decorate declarations, and mean nothing to moc. */
export function exportHeader(
  m: Machine,
  target: string,
  args: Value,
): { path: string; text: string; base: string } {
  const name = after(args, "BASE_NAME")?.text ?? target;
  const prefix = after(args, "PREFIX_NAME")?.text ?? "";
  const base = prefix + identifierFrom(name.toUpperCase());
  const macro = (kind: string): string => {
    const chosen = after(args, `${kind}_MACRO_NAME`)?.text;
    return chosen ? prefix + chosen : `${base}_${kind}`;
  };
  const deprecated = macro("DEPRECATED");
  const macros = [
    macro("EXPORT"),
    macro("NO_EXPORT"),
    deprecated,
    `${deprecated}_EXPORT`,
    `${deprecated}_NO_EXPORT`,
  ];
  const custom = m.text(after(args, "CUSTOM_CONTENT_FROM_VARIABLE")?.text ?? "");
  const text = `#pragma once\n${macros.map((one) => `#define ${one}\n`).join("")}${custom}\n`;
  const path = inBuild(
    m,
    after(args, "EXPORT_FILE_NAME")?.text ?? `${name.toLowerCase()}_export.h`,
  );
  return { path, text, base };
}

export const standardCommands: Builtins = {
  generate_export_header: named((m, target, args) => {
    const { path, text } = exportHeader(m, target, args);
    writeFile(m, path, { text });
  }),
  write_compiler_detection_header: (m, args) =>
    writeFile(m, inBuild(m, after(args, "FILE")?.text ?? "."), {}),
  externalproject_add: named((m, name) => addTarget(m, name, "custom")),
  externalproject_get_property: named((m, _, names) => {
    for (const { text } of names) m.set(text, `${m.directory.buildDir}/external`);
  }),
  ...ignored(`
    add_compiler_export_flags add_feature_info
    add_link_options add_test build_command check_language check_pie_supported
    cmake_file_api cmake_pop_check_state cmake_print_properties cmake_print_variables
    cmake_push_check_state cmake_reset_check_state configure_package_config_file
    cpack_add_component cpack_add_component_group cpack_add_install_type
    cpack_ifw_add_package_resources cpack_ifw_configure_component
    cpack_ifw_configure_component_group define_property doxygen_add_docs enable_language
    enable_testing export externalproject_add_step externalproject_add_stepdependencies
    feature_summary find_package_message gtest_add_tests gtest_discover_tests
    include_regular_expression install install_files install_programs install_targets
    link_directories mark_as_advanced set_feature_info
    set_package_info set_package_properties set_tests_properties source_group
    target_link_directories target_link_options variable_watch
    write_basic_config_version_file write_basic_package_version_file
  `),
};
