export { loadParser } from "./parser";
