const CONFIGURATIONS = ["Debug", "Release"];

/** For the rules' pages: a project with one meta class, whose items the caller supplies. */
export function exampleProject(items: string, mainEnd = ""): Record<string, string> {
  const configurations = CONFIGURATIONS.map(
    (name) => `    <ProjectConfiguration Include="${name}|x64" />`,
  );
  return {
    "app.vcxproj": `<Project>
  <ItemGroup Label="ProjectConfigurations">
${configurations.join("\n")}
  </ItemGroup>
  <ItemGroup>
    <ClCompile Include="main.cpp" />
${items}
  </ItemGroup>
</Project>
`,
    "counter.h": `#include <QObject>

class Counter : public QObject {
    Q_OBJECT
};
`,
    "main.cpp": `#include "counter.h"

int main() { Counter counter; }
${mainEnd}`,
  };
}
