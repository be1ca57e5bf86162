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
