import { escapeXml } from "../../../files/xml";
import { INCLUDE_PATTERN, macroPattern, MACROS, OUTPUT_FOLDER } from "./scanning";

const REGEX = "[System.Text.RegularExpressions.Regex]";
const CONTENT = "$([System.IO.File]::ReadAllText($(_MocLensInput)))";

/** The files that a resource file or a plugin's header names. */
const NAMED_PATTERN = `(?<=<file(?: [^>]*)?>)[^<]+(?=</file>)|(?<=Q_PLUGIN_METADATA[^)]*FILE +")[^"]+`;

const TOOLS = ["Moc", "Uic", "Rcc"];
const JOB = "Result=$(_MocLensOutput);Input=$(_MocLensInput)";
const NAMED_PATH = "%(_MocLensNamedFile.Beside)/%(_MocLensNamedFile.Identity)";
const READ_LOG = "$(TLogLocation)/moclens.read.1u.tlog";
const WRITE_LOG = "$(TLogLocation)/moclens.write.1u.tlog";

/** The input's folder below the root, with `..` as `__`. The task gives it this system's separators. */
const FOLDER = `<PropertyGroup>
      <_MocLensFolder>$([MSBuild]::MakeRelative($(MSBuildProjectDirectory), $(_MocLensInput)))</_MocLensFolder>
      <_MocLensFolder>$(${REGEX}::Replace($(_MocLensFolder), '[.](?=[.])|(?&lt;=[.])[.]|:', '_'))</_MocLensFolder>
    </PropertyGroup>
    ${property("_MocLensFolder", "$(_MocLensRoot)/$(_MocLensFolder)")}
    <PropertyGroup>
      <_MocLensFolder>$([System.IO.Path]::GetDirectoryName($(_MocLensFolder)))</_MocLensFolder>
    </PropertyGroup>`;

/** In a target, xbuild expands `%(…)` and `@(…)` for a task only, so tasks stand in for plain groups. */
function property(name: string, value: string): string {
  return `<CreateProperty Value="${value}">
      <Output TaskParameter="Value" PropertyName="${name}" />
    </CreateProperty>`;
}

function item(type: string, include: string, condition = "", metadata = ""): string {
  const attributes = [
    `Include="${include}"`,
    condition && `Condition="${condition}"`,
    metadata && `AdditionalMetadata="${metadata}"`,
  ];
  return `<CreateItem ${attributes.filter(Boolean).join("\n                ")}>
      <Output TaskParameter="Include" ItemName="${type}" />
    </CreateItem>`;
}

/** Splits a list that has lost its seams on the way through a task. */
function split(name: string): string {
  return `<${name}>$(${REGEX}::Matches($(${name}), '[^;]+'))</${name}>`;
}

function distinct(from: string, to: string): string {
  return `<RemoveDuplicates Inputs="@(${from})">
      <Output TaskParameter="Filtered" ItemName="${to}" />
    </RemoveDuplicates>`;
}

function findTool(name: string): string {
  const key = `MocLens${name}`;
  const file = name.toLowerCase();
  return [`bin/${file}.exe`, `libexec/${file}`, `bin/${file}`]
    .map(
      (path) =>
        `<${key} Condition="'$(${key})' == '' And '$(QTDIR)' != '' And Exists('$(QTDIR)/${path}')">$(QTDIR)/${path}</${key}>`,
    )
    .join("\n      ");
}

/** Paths reach the shell as variables, so that no character in them is read as a command. */
function commands(windows: boolean): string {
  const word = (name: string): string => (windows ? `%25MOCLENS_${name}%25` : `$MOCLENS_${name}`);
  const run = (options: string): string =>
    `"${word("TOOL")}" ${options}"${word("INPUT")}" -o "${word("OUTPUT")}"`;
  return `<PropertyGroup Condition="'$(OS)' ${windows ? "==" : "!="} 'Windows_NT'">
    <_MocLensMocCommand>${run(`"@${word("OPTIONS")}" `)}</_MocLensMocCommand>
    <_MocLensUicCommand>${run("")}</_MocLensUicCommand>
    <_MocLensRccCommand>${run(`-name "${word("NAME")}" `)}</_MocLensRccCommand>
  </PropertyGroup>`;
}

function candidates(type: string, extensions: string[] = []): string {
  const kinds = extensions
    .map((extension) => `'%(${type}.Extension)' == '${extension}'`)
    .join(" Or ");
  const condition = `'%(${type}.ExcludedFromBuild)' != 'true' And Exists('%(${type}.FullPath)')`;
  return item(
    "_MocLensCandidate",
    `%(${type}.FullPath)`,
    kinds ? `(${kinds}) And ${condition}` : condition,
  );
}

const settings = (): string => `
  <PropertyGroup>
    <_MocLensIncludePattern>${escapeXml(`(?m)${INCLUDE_PATTERN}`)}</_MocLensIncludePattern>
    <_MocLensNamedPattern>${escapeXml(NAMED_PATTERN)}</_MocLensNamedPattern>
    <_MocLensSourcePattern>(?i)[.](?:cpp|cc|cxx|c[+][+]|mm|cppm|ixx)$</_MocLensSourcePattern>
  </PropertyGroup>
  ${commands(true)}
  ${commands(false)}

  <Target Name="MocLensSettings">
    <PropertyGroup>
      ${TOOLS.map(findTool).join("\n      ")}
      <_MocLensRoot>$(IntDir)/${OUTPUT_FOLDER}</_MocLensRoot>
      <_MocLensRoot Condition="'$(IntDir)' == ''">./$(Platform)/$(Configuration)/${OUTPUT_FOLDER}</_MocLensRoot>
      <_MocLensRoot>$([System.IO.Path]::Combine($(MSBuildProjectDirectory), $(_MocLensRoot)))</_MocLensRoot>
      <_MocLensRoot>$([System.IO.Path]::GetFullPath($(_MocLensRoot)))</_MocLensRoot>
      <_MocLensOptions>$(_MocLensRoot)/moc-options.txt</_MocLensOptions>
      <_MocLensStamp>$(_MocLensRoot)/settings.txt</_MocLensStamp>
      <_MocLensRecord>$(_MocLensRoot)/written.txt</_MocLensRecord>
      <_MocLensMacroPattern>${MACROS};$(MocLensMacros)</_MocLensMacroPattern>
      <_MocLensMacroPattern>$(${REGEX}::Replace($(_MocLensMacroPattern), '[^A-Za-z0-9_]+', '|'))</_MocLensMacroPattern>
      <_MocLensMacroPattern>$(${REGEX}::Replace($(_MocLensMacroPattern), '[|]$', ''))</_MocLensMacroPattern>
      <_MocLensMacroPattern>${escapeXml(macroPattern("$(_MocLensMacroPattern)"))}</_MocLensMacroPattern>
    </PropertyGroup>
    <ReadLinesFromFile File="$(_MocLensRecord)" Condition="Exists('$(_MocLensRecord)')">
      <Output TaskParameter="Lines" ItemName="_MocLensWritten" />
    </ReadLinesFromFile>
  </Target>
`;

const scan = (): string => `
  <Target Name="MocLensList" DependsOnTargets="MocLensSettings">
    ${[candidates("ClInclude"), candidates("ClCompile"), ...["None", "Xml", "Text"].map((type) => candidates(type, [".ui", ".qrc"]))].join("\n    ")}
  </Target>

  <!-- Once for each file: which tool does it need, and which outputs does it include? -->
  <Target Name="MocLensScan" Outputs="%(_MocLensCandidate.Identity)" Condition="'@(_MocLensCandidate)' != ''">
    ${property("_MocLensInput", "%(_MocLensCandidate.Identity)")}
    ${FOLDER}
    <PropertyGroup>
      <_MocLensName>$([System.IO.Path]::GetFileNameWithoutExtension($(_MocLensInput)))</_MocLensName>
      <_MocLensExtension>$([System.IO.Path]::GetExtension($(_MocLensInput)))</_MocLensExtension>
      <_MocLensIsSource>$(${REGEX}::IsMatch($(_MocLensInput), $(_MocLensSourcePattern)))</_MocLensIsSource>
      <_MocLensHasMacro>$(${REGEX}::IsMatch(${CONTENT}, $(_MocLensMacroPattern)))</_MocLensHasMacro>
      <_MocLensIncludes>$(${REGEX}::Matches(${CONTENT}, $(_MocLensIncludePattern)))</_MocLensIncludes>
      <_MocLensFile></_MocLensFile>
      <_MocLensTool>moc</_MocLensTool>
    </PropertyGroup>
    <PropertyGroup Condition="'$(_MocLensHasMacro)' == 'True'">
      <_MocLensFile>moc_$(_MocLensName).cpp</_MocLensFile>
      <_MocLensFile Condition="'$(_MocLensIsSource)' == 'True'">$(_MocLensName).moc</_MocLensFile>
    </PropertyGroup>
    <PropertyGroup Condition="'$(_MocLensExtension)' == '.ui'">
      <_MocLensFile>ui_$(_MocLensName).h</_MocLensFile>
      <_MocLensTool>uic</_MocLensTool>
    </PropertyGroup>
    <PropertyGroup Condition="'$(_MocLensExtension)' == '.qrc'">
      <_MocLensFile>qrc_$(_MocLensName).cpp</_MocLensFile>
      <_MocLensTool>rcc</_MocLensTool>
    </PropertyGroup>
    ${item("_MocLensIncluded", "$(_MocLensIncludes)", "'$(_MocLensIsSource)' == 'True'")}
    ${item("_MocLensJob", "$(_MocLensFolder)/$(_MocLensFile)", "'$(_MocLensFile)' != ''", "Input=$(_MocLensInput);Name=$(_MocLensName);Tool=$(_MocLensTool);Folder=$(_MocLensFolder)")}
    ${item("_MocLensFolders", "$(_MocLensFolder)", "'$(_MocLensFile)' != ''")}
  </Target>
`;

const prepare = (): string => `
  <!-- moc gets the compiler's definitions. The stamp changes only when they or the tools do. -->
  <Target Name="MocLensPrepare" Condition="'@(_MocLensJob)' != ''">
    ${property("_MocLensDefines", "@(ClCompile->'%(PreprocessorDefinitions)')")}
    ${property("_MocLensDirs", "@(ClCompile->'%(AdditionalIncludeDirectories)')")}
    <PropertyGroup>
      ${split("_MocLensDefines")}
      ${split("_MocLensDirs")}
    </PropertyGroup>
    ${item("_MocLensDefine", "$(_MocLensDefines)")}
    ${item("_MocLensDefine", "_WIN32", "'$(OS)' == 'Windows_NT'")}
    ${item("_MocLensSearched", ".;$(_MocLensDirs)")}
    ${item("_MocLensOption", "@(_MocLensDefine->'-D%(Identity)');@(_MocLensSearched->'-I%(Identity)')")}
    ${distinct("_MocLensOption", "_MocLensOptionOnce")}
    ${distinct("_MocLensFolders", "_MocLensFolderOnce")}
    <MakeDir Directories="$(_MocLensRoot);@(_MocLensFolderOnce)" />
    <WriteLinesToFile File="$(_MocLensOptions)" Lines="@(_MocLensOptionOnce)" Overwrite="true" />
    ${property("_MocLensSettings", "@(_MocLensOptionOnce, '|')")}
    ${property("_MocLensSettings", "$(MocLensMoc)|$(MocLensUic)|$(MocLensRcc)|$(_MocLensSettings)")}
    <ReadLinesFromFile File="$(_MocLensStamp)" Condition="Exists('$(_MocLensStamp)')">
      <Output TaskParameter="Lines" PropertyName="_MocLensOldSettings" />
    </ReadLinesFromFile>
    <WriteLinesToFile File="$(_MocLensStamp)" Lines="$(_MocLensSettings)" Overwrite="true"
                      Condition="'$(_MocLensSettings)' != '$(_MocLensOldSettings)'" />
    ${item("_MocLensWritten", "@(_MocLensJob)")}
    ${distinct("_MocLensWritten", "_MocLensWrittenOnce")}
    <WriteLinesToFile File="$(_MocLensRecord)" Lines="@(_MocLensWrittenOnce)" Overwrite="true" />
    ${property("_MocLensAllIncluded", "@(_MocLensIncluded, '|')")}
    ${property("_MocLensAllIncluded", "|$(_MocLensAllIncluded)|")}
    ${property("_MocLensAllFolders", "@(_MocLensFolderOnce)")}
  </Target>

  <!-- Once for each output: what else does its tool read, and does a source include it? -->
  <Target Name="MocLensDescribe" Outputs="%(_MocLensJob.Identity)" Condition="'@(_MocLensJob)' != ''">
    ${property("_MocLensInput", "%(_MocLensJob.Input)")}
    ${property("_MocLensOutput", "%(_MocLensJob.FullPath)")}
    ${property("_MocLensKey", "|%(_MocLensJob.Filename)%(_MocLensJob.Extension)|")}
    <PropertyGroup>
      <_MocLensBeside>$([System.IO.Path]::GetDirectoryName($(_MocLensInput)))</_MocLensBeside>
      <_MocLensNamed>$(${REGEX}::Matches(${CONTENT}, $(_MocLensNamedPattern)))</_MocLensNamed>
      <_MocLensKey>$(_MocLensKey.ToLowerInvariant())</_MocLensKey>
      <_MocLensIsIncluded>$(_MocLensAllIncluded.ToLowerInvariant().Contains($(_MocLensKey)))</_MocLensIsIncluded>
    </PropertyGroup>
    ${item("_MocLensRead", "$(_MocLensInput)", "", `${JOB};Name=%(_MocLensJob.Name);Tool=%(_MocLensJob.Tool)`)}
    ${item("_MocLensNamedFile", "$(_MocLensNamed)", "", `${JOB};Name=%(_MocLensJob.Name);Tool=%(_MocLensJob.Tool);Beside=$(_MocLensBeside)`)}
    ${item("ClCompile", "$(_MocLensOutput)", "'%(_MocLensJob.Extension)' == '.cpp' And '$(_MocLensIsIncluded)' != 'True'", "MocLens=true;ObjectFileName=$(_MocLensOutput).obj")}
  </Target>

  <Target Name="MocLensAddNamedFiles" Condition="'@(_MocLensNamedFile)' != ''">
    ${item("_MocLensRead", NAMED_PATH, `Exists('${NAMED_PATH}')`, ["Result", "Input", "Name", "Tool"].map((name) => `${name}=%(_MocLensNamedFile.${name})`).join(";"))}
  </Target>
`;

function run(name: string): string {
  const condition = `'%(_MocLensRead.Tool)' == '${name.toLowerCase()}'`;
  return `<Error Condition="${condition} And '$(MocLens${name})' == ''"
           Text="${name.toLowerCase()} was not found. Set QTDIR to the folder of Qt, or MocLens${name} to the program." />
    <Exec Condition="${condition}" Command="$(_MocLens${name}Command)"
          EnvironmentVariables="MOCLENS_TOOL=$(MocLens${name});MOCLENS_OPTIONS=$(_MocLensOptions);MOCLENS_NAME=%(_MocLensRead.Name);MOCLENS_INPUT=%(_MocLensRead.Input);MOCLENS_OUTPUT=%(_MocLensRead.Result)" />`;
}

const build = (): string => `
  <!-- Once for each output that is missing, or older than something that its tool reads. -->
  <Target Name="MocLensRun" Inputs="@(_MocLensRead);$(_MocLensStamp)" Outputs="%(_MocLensRead.Result)"
          Condition="'@(_MocLensRead)' != ''">
    <Message Importance="high" Text="%(_MocLensRead.Tool) %(_MocLensRead.Input)" />
    ${TOOLS.map(run).join("\n    ")}
    <!-- rcc leaves an output alone whose content is the same. -->
    <Touch Files="%(_MocLensRead.Result)" />
  </Target>

  <!-- Once for each source: the outputs of its own folder come first on its include path. -->
  <Target Name="MocLensSetIncludePath" Outputs="%(ClCompile.Identity)" Condition="'@(_MocLensJob)' != '' And '@(ClCompile)' != ''">
    ${property("_MocLensInput", "%(ClCompile.FullPath)")}
    ${FOLDER}
    <ItemGroup>
      <ClCompile>
        <AdditionalIncludeDirectories>$(_MocLensFolder);$(_MocLensAllFolders);%(ClCompile.AdditionalIncludeDirectories)</AdditionalIncludeDirectories>
      </ClCompile>
      <ClCompile Condition="'%(ClCompile.MocLens)' == 'true' And '%(ClCompile.PrecompiledHeader)' == 'Use'">
        <ForcedIncludeFiles>%(ClCompile.PrecompiledHeaderFile);%(ClCompile.ForcedIncludeFiles)</ForcedIncludeFiles>
      </ClCompile>
    </ItemGroup>
  </Target>

  <!-- Visual Studio does not start MSBuild while these records say that all is up to date. -->
  <Target Name="MocLensTrack" Condition="'$(TLogLocation)' != '' And '@(_MocLensRead)' != ''">
    <MakeDir Directories="$(TLogLocation)" />
    <Delete Files="${READ_LOG};${WRITE_LOG}" />
    <WriteLinesToFile File="${READ_LOG}" Encoding="Unicode"
                      Lines="^%(_MocLensRead.Input);@(_MocLensRead->'%(FullPath)')" />
    <WriteLinesToFile File="${WRITE_LOG}" Encoding="Unicode"
                      Lines="^%(_MocLensRead.Input);%(_MocLensRead.Result)" />
  </Target>

  <Target Name="MocLens" BeforeTargets="ClCompile;Build"
          DependsOnTargets="MocLensList;MocLensScan;MocLensPrepare;MocLensDescribe;MocLensAddNamedFiles;MocLensRun;MocLensSetIncludePath;MocLensTrack" />

  <!-- Deletes what the record names, and nothing else. -->
  <Target Name="MocLensClean" BeforeTargets="Clean" DependsOnTargets="MocLensSettings">
    <Delete Files="@(_MocLensWritten);$(_MocLensOptions);$(_MocLensStamp);$(_MocLensRecord)" />
    <Delete Files="${READ_LOG};${WRITE_LOG}" Condition="'$(TLogLocation)' != ''" />
  </Target>
`;

/** It is the same for every project: nothing of the user's goes into it. */
export function targetsText(): string {
  return `<?xml version="1.0" encoding="utf-8"?>
<!--
  Runs moc, uic and rcc for a project that imports this file after Microsoft.Cpp.targets.
  Set these in the project rather than here. Moc Lens does not update a file that has been edited.

    QTDIR           the folder of Qt
    MocLensMacros   the project's own macros that expand to Q_OBJECT, separated by semicolons
    MocLensMoc, MocLensUic, MocLensRcc   the programs, where they are not below QTDIR
-->
<Project xmlns="http://schemas.microsoft.com/developer/msbuild/2003">${settings()}${scan()}${prepare()}${build()}</Project>
`;
}
