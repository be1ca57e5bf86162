const signs: { file: RegExp; text: RegExp }[] = [
  {
    file: /(^|\/)CMakeLists\.txt$|\.cmake$/i,
    text: /\b(Qt[56]|Qt::|Qt\$\{|qt[56]?_(add|wrap|standard)_)|AUTO(MOC|UIC|RCC)\b/i,
  },
  // Prolog, IDL and ProGuard have `.pro` files too.
  {
    file: /\.pr[oi]$/i,
    text: /\b(QT|TEMPLATE|SOURCES|HEADERS|SUBDIRS|CONFIG)[ \t]*[-+*]?=|\binclude[ \t]*\(.{0,200}\.pri/,
  },
  {
    file: /\.(vcx?proj|props)$/i,
    text: /\b(QTDIR|Qt(Moc|Uic|Rcc|Install|VS)|Qt[56]?Core|moc\.exe|moc_)/i,
  },
  {
    file: /\.(c(c|pp|xx|\+\+)?|h(h|pp|xx|\+\+)?|mm)$/i,
    text: /\bQ_(OBJECT|GADGET|NAMESPACE)|#[ \t]*include[ \t]*<Q(t[A-Z]|[A-Z][a-z])\w*[/>]/,
  },
];

/** Whether a file shows that its project uses Qt. Its text is asked for only if it could. */
export function showsQt(path: string, text: () => string): boolean {
  return signs.some((sign) => sign.file.test(path) && sign.text.test(text()));
}
