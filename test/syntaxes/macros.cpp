// SYNTAX TEST "source.cpp" "macros, sections and emit"

    Q_OBJECT
//  ^^^^^^^^ keyword.other.macro.qt
    Q_NAMESPACE_EXPORT(API) Q_ENUM_NS(Colour)
//  ^^^^^^^^^^^^^^^^^^      ^^^^^^^^^ keyword.other.macro.qt
    Q_INVOKABLE void ring();
//  ^^^^^^^^^^^ keyword.other.macro.qt
//              ^^^^ - keyword.other.macro.qt
    MY_Q_OBJECT Q_OBJECTS "Q_OBJECT" // Q_OBJECT
//  ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ - keyword.other.macro.qt
#ifdef Q_OBJECT
//     ^^^^^^^^ - keyword.other.macro.qt

    public slots:
//  ^^^^^^ storage.type.modifier.access.control.qt
//         ^^^^^ storage.type.modifier.access.section.qt
    Q_SIGNALS:
//  ^^^^^^^^^ storage.type.modifier.access.section.qt
    signals::connect(slots);
//  ^^^^^^^^^^^^^^^^^^^^^^^ - storage.type.modifier.access.section.qt

    emit changed(); Q_EMIT changed();
//  ^^^^            ^^^^^^ keyword.control.emit.qt
    stream.emit(); emit(code); emit = 1;
//  ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ - keyword.control.emit.qt
