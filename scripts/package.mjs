// Builds the extension and packs it: `package.mjs [FILE]`. The default is moclens-VERSION.vsix.
import { createVSIX, listFiles, PackageManager } from "@vscode/vsce";
import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { root } from "./dependencies.mjs";

const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
const packagePath = resolve(process.argv[2] ?? join(root, `moclens-${manifest.version}.vsix`));

execFileSync(process.execPath, [join(root, "scripts/build.mjs")], { stdio: "inherit" });

// `files` also serves `npm pack`. The extension has no use for the command line.
const listed = await listFiles({ cwd: root, packageManager: PackageManager.None });
const files = listed.filter((file) => !Object.values(manifest.bin).includes(file));
for (const key of ["bin", "scripts", "devDependencies"]) delete manifest[key];

const stage = mkdtempSync(join(tmpdir(), "moclens-vsix-"));
try {
  for (const file of files) cpSync(join(root, file), join(stage, file));
  writeFileSync(join(stage, "package.json"), JSON.stringify({ ...manifest, files }, null, 2));
  await createVSIX({
    cwd: stage,
    packagePath,
    dependencies: false,
    allowMissingRepository: true,
    rewriteRelativeLinks: false,
  });
} finally {
  rmSync(stage, { recursive: true, force: true });
}
