const metaMember = "(?:staticMetaObject|metaObject|qt_metacast|qt_metacall|qt_static_metacall)";

/** A signal's symbol looks like any other, so every undefined or doubled member gets a link. */
const errors = new RegExp(
  [
    // GNU ld and gold
    "(?:undefined reference to|multiple definition of) [`'‘](?:vtable for |typeinfo for |[\\w:]{1,200}::).*",
    // lld and Apple's ld
    "(?:undefined|duplicate) symbol:? '?(?:vtable for |typeinfo for |[\\w:]{1,200}::).*",
    `"(?:vtable for |[\\w:]{1,200}::${metaMember}).{0,400}", referenced from`,
    // MSVC
    "LNK20(?:01|05|19): .{0,400}::.*",
    // AUTOMOC and AUTOUIC
    'contains a "\\w+" macro, but does not include .*',
    "includes the (?:moc|uic) file .*",
    // An output that is not there
    "\\b(?:moc_[\\w.-]{1,200}\\.cpp|[\\w.-]{1,200}\\.moc|ui_[\\w.-]{1,200}\\.h)'?(?:: No such file| file not found).*",
  ].join("|"),
);

/** Where a line of a build's output shows an error that moc may be the cause of. */
export function findBuildError(line: string): { startIndex: number; length: number } | undefined {
  const match = errors.exec(line.slice(0, 4000));
  return match ? { startIndex: match.index, length: match[0].trimEnd().length } : undefined;
}
