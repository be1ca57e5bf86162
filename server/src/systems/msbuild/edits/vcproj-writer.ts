import { dirname, relative } from "../../../files/paths";
import type { XmlElement } from "../../../files/xml";
import type { Edit } from "../../../model/finding";
import { attribute, childrenNamed, type Item } from "../formats/evaluation";
import { named } from "../formats/vcproj";
import { backslashed } from "../language/values";
import { toolWriting } from "../steps/step";
import type { Draft, Node } from "./draft";
import { Writer, type ItemChange, type PerConfiguration, type Settings } from "./writer";

const STEP_TOOL = "VCCustomBuildTool";

function toolNode(settings: Settings, Name = STEP_TOOL): Node {
  return { name: "Tool", attributes: { Name, ...settings } };
}

function configurationNode(
  Name: string,
  { ExcludedFromBuild, ...tool }: Settings,
  toolName?: string,
): Node {
  return {
    name: "FileConfiguration",
    attributes: ExcludedFromBuild === "true" ? { Name, ExcludedFromBuild } : { Name },
    children: Object.keys(tool).length > 0 ? [toolNode(tool, toolName)] : [],
  };
}

export class VcprojWriter extends Writer {
  constructor(private readonly draft: Draft) {
    super();
  }

  addItem(type: string, path: string, settings: PerConfiguration<Settings>, like?: Item): void {
    const written = backslashed(relative(dirname(this.draft.file), path));
    const node = {
      name: "File",
      attributes: { RelativePath: /^(?:\.\.|[A-Z]:)\\/.test(written) ? written : `.\\${written}` },
      children: [...settings].map(([name, one]) =>
        configurationNode(name, one, type === "ClCompile" ? "VCCLCompilerTool" : undefined),
      ),
    };
    const [files] = childrenNamed(this.draft.root, "Files");
    const generated = files?.children.find(
      (one) => toolWriting(path) && /generated/i.test(attribute(one, "Name")),
    );
    const parent = generated ?? files;
    if (like) this.draft.after(like.element, node);
    else if (parent) this.draft.append(parent, node);
  }

  removeStep({ element }: Item): void {
    this.draft.replace(element, {
      name: "File",
      attributes: { RelativePath: attribute(element, "RelativePath") },
    });
  }

  removeItem({ element }: Item): void {
    this.draft.remove(element);
  }

  protected writeChange({ item: { element }, settings }: ItemChange): void {
    for (const [name, wanted] of settings) {
      const own = named(childrenNamed(element, "FileConfiguration"), name);
      if (own) this.changeConfiguration(own, wanted);
      else this.draft.append(element, configurationNode(name, wanted));
    }
  }

  protected writeIncludeDirs(all: PerConfiguration<string[]>): void {
    const name = "AdditionalIncludeDirectories";
    for (const [configuration, folders] of all) {
      const settings = named(
        childrenNamed(this.draft.root, "Configurations", "Configuration"),
        configuration,
      );
      const tool = settings && named(childrenNamed(settings, "Tool"), "VCCLCompilerTool");
      const quoted = folders.map((folder) => (/[ ,]/.test(folder) ? `"${folder}"` : folder));
      const value = [...quoted, tool && attribute(tool, name)].filter(Boolean).join(";");
      if (tool) this.draft.setAttribute(tool, name, value);
      else if (settings)
        this.draft.append(settings, {
          name: "Tool",
          attributes: { Name: "VCCLCompilerTool", [name]: value },
        });
    }
  }

  protected edits(): Edit[] {
    return this.draft.edits();
  }

  private changeConfiguration(own: XmlElement, { ExcludedFromBuild, ...settings }: Settings): void {
    if (ExcludedFromBuild) this.draft.setAttribute(own, "ExcludedFromBuild", ExcludedFromBuild);
    if (Object.keys(settings).length === 0) return;
    const [tool] = childrenNamed(own, "Tool");
    if (!tool) this.draft.append(own, toolNode(settings));
    else if (attribute(tool, "Name") !== STEP_TOOL) this.draft.replace(tool, toolNode(settings));
    else
      for (const [name, value] of Object.entries(settings))
        this.draft.setAttribute(tool, name, value);
  }
}
