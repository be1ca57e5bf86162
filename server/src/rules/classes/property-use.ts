import type { Property } from "../../cpp/property";
import type { MetaClass } from "../../plan/analysis";

/** Whether moc's output names the member after this keyword at all. */
export function isUsed(keyword: string, { accessors }: Property, meta: MetaClass): boolean {
  const has = (wanted: string): boolean => accessors.some((one) => one.keyword === wanted);
  if (keyword === "NOTIFY") return meta.macro === "Q_OBJECT";
  if (keyword === "MEMBER") return !has("READ") || !(has("WRITE") || has("CONSTANT"));
  return /^(?:READ|WRITE|RESET|BINDABLE)$/.test(keyword);
}
