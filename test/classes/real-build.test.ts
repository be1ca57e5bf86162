import { expect, test } from "vitest";
import { automoc } from "../support/fixture";
import { expectFixedBuild } from "../support/workspace";

// One project has a fault for each rule, so that one real build proves all their fixes.
test("a project builds once every class fault is fixed", async () => {
  const { left } = await expectFixedBuild(`
-- CMakeLists.txt --
${automoc}
add_executable(app main.cpp counter.h)
target_include_directories(app PRIVATE .)
-- zone.h --
#pragma once
struct Zone {};
-- include/clock.h --
#include <QObject>
struct Clock : QObject {
//     ^^^^^ missing-q-object error
    void run() { emit ticked(); }
signals:
    void ticked();
};
namespace steps {
    enum Step { One };
    Q_ENUM_NS(Step)
//  ^^^^^^^^^ missing-q-namespace error
}
-- counter.h --
#include <QObject>
struct Zone;
struct Tool { virtual ~Tool() = default; };
class Counter : public Tool, public QObject {
//                     ^^^^ bad-qobject-base error
    Q_OBJECT
    Q_INTERFACES(Tool)
//               ^^^^ undeclared-interface error
    Q_PROPERTY(Zone *zone MEMBER m_zone NOTIFY change)
//             ^^^^ property-incomplete-type error
//                                             ^^^^^^ property-unknown-member error
public:
    Counter();
  slots:
//^^^^^^ bad-section error
    bool reset(const QString &why = "") const;
//       ^^^^^ slot-undefined error
    Zone *m_zone = nullptr;
//        ^^^^^^ bad-section error
signals:
    void changed();
};
-- main.cpp --
#include "zone.h"
#include "counter.h"
#include "include/clock.h"
Counter::Counter() {}
void Counter::changed() {}
//            ^^^^^^^ signal-defined error
class Local : public QObject {
//    ^^^^^ missing-q-object error
signals:
    void done();
};
int main() {
    Counter counter;
    Clock clock;
    clock.run();
    Local local;
    emit local.done();
}
`);
  expect(left).toEqual([]);
});
