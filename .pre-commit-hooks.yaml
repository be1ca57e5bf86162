- id: moclens
  name: Moc Lens
  description: Reports what will go wrong with Qt's moc, uic and rcc.
  entry: scripts/pre-commit.mjs check
  language: script
  files: '(?i)(^|/)(CMakeLists\.txt|\.moclens\.json)$|\.(h|hh|hpp|hxx|cc|cpp|cxx|mm|ui|qrc|cmake|pr[oi]|slnx?|vcx?proj|props|targets)$'
  # One call reads the project once, and no two fix the same file.
  require_serial: true
