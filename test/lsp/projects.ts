import { automoc } from "../support/fixture";

export const metaClass = (name) => `#pragma once
#include <QObject>

class ${name} : public QObject
{
    Q_OBJECT
};
`;

export const WORKER = `#include <QObject>

class Worker : public QObject
{
    Q_OBJECT
};

int main() { Worker worker; }
`;

/** It has no fault. */
export const COUNTER = {
  "CMakeLists.txt": `${automoc}add_executable(app main.cpp include/counter.h)\n`,
  "include/counter.h": metaClass("Counter"),
  "main.cpp": '#include "include/counter.h"\nint main() { Counter counter; }\n',
};

export const UNLISTED = {
  ...COUNTER,
  "CMakeLists.txt": `${automoc}add_executable(app main.cpp)\n`,
};

export const NO_INCLUDE = { "CMakeLists.txt": UNLISTED["CMakeLists.txt"], "main.cpp": WORKER };

export const within = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]));
