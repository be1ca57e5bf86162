export const RESOURCE_FILES = {
  "data.qrc": "<RCC>\n  <qresource>\n    <file>notes.txt</file>\n  </qresource>\n</RCC>\n",
  "main.cpp": "int main() {}\n",
};
