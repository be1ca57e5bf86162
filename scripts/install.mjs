// `install.mjs WHAT` installs one of the things that the tests need, unless it is there.
import { installCodeServer } from "./code-server.mjs";
import { installDependencies } from "./dependencies.mjs";
import { installSystemPackages } from "./system-packages.mjs";

const installers = {
  dependencies: installDependencies,
  "system-packages": installSystemPackages,
  "code-server": installCodeServer,
};

try {
  installers[process.argv[2]]();
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
