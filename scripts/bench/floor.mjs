// The least that any checker in Node must do: read every C++ and build file below a folder.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

function read(folder) {
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (entry.isDirectory() && !entry.name.startsWith(".")) read(path);
    else if (entry.isFile() && /\.(h|hpp|cpp|cc|cxx|cmake|txt)$/.test(path))
      readFileSync(path, "utf8");
  }
}

read(process.argv[2]);
