/** Every spelling of the two Qt section labels. */
export const SECTION_WORDS: ReadonlyMap<string, "signal" | "slot"> = new Map([
  ["signals", "signal"],
  ["Q_SIGNALS", "signal"],
  ["slots", "slot"],
  ["Q_SLOTS", "slot"],
]);

export const ACCESS_WORDS: ReadonlySet<string> = new Set(["public", "protected", "private"]);

/** The keywords that can start a member's declaration. None of them is a macro or a member's name. */
export const DECLARATION_WORDS: ReadonlySet<string> = new Set(
  `alignas auto bool char const consteval constexpr constinit decltype double explicit extern float
  friend inline int long mutable noexcept operator requires short signed static static_assert
  template thread_local throw typedef typename unsigned using virtual void volatile wchar_t
  __attribute__ __declspec`.split(/\s+/),
);

export type Role = "signal" | "slot" | "invokable";

/** The macros that give one function its role. */
export const ROLE_MACROS: ReadonlyMap<string, Role> = new Map([
  ["Q_SIGNAL", "signal"],
  ["Q_SLOT", "slot"],
  ["Q_INVOKABLE", "invokable"],
  ["Q_SCRIPTABLE", "invokable"],
]);

/** The macros that moc reads as words of its own. Each is a whole declaration. */
export const MOC_STATEMENTS: ReadonlySet<string> = new Set(
  `Q_OBJECT Q_GADGET Q_GADGET_EXPORT Q_PROPERTY Q_PRIVATE_PROPERTY Q_PRIVATE_SLOT Q_INTERFACES
  Q_ENUM Q_ENUMS Q_FLAG Q_FLAGS Q_DECLARE_FLAGS Q_CLASSINFO Q_PLUGIN_METADATA`.split(/\s+/),
);

export function isQtMacro(name: string): boolean {
  return /^(?:Q|QT\d?|QML|QDOC)_/.test(name);
}

export function looksLikeMacro(word: string): boolean {
  return /^(?:_*[A-Z][A-Z\d_]+$|Q_|__)/.test(word);
}
