/** The parts of these rules' examples. */
import { COUNTER_HEADER, COUNTER_MAIN, listfile } from "../examples";

export const PLUGIN_FILES = {
  "counter.h": COUNTER_HEADER.replace(
    "Q_OBJECT",
    'Q_OBJECT\n    Q_PLUGIN_METADATA(IID "org.example.Counter" FILE "counter.json")',
  ),
  "main.cpp": COUNTER_MAIN,
};

export function filteredProject(filters: string): Record<string, string> {
  return {
    "CMakeLists.txt": listfile(
      "set(CMAKE_AUTOMOC ON)",
      `set(CMAKE_AUTOMOC_DEPEND_FILTERS ${filters})`,
      "add_executable(app main.cpp counter.h)",
    ),
    "counter.h": COUNTER_HEADER,
    "main.cpp": COUNTER_MAIN,
  };
}
