// SYNTAX TEST "source.cpp" "Q_PROPERTY"

    Q_PROPERTY(int value READ value NOTIFY changed FINAL)
//  ^^^^^^^^^^ keyword.other.macro.qt
//             ^^^ storage.type.built-in.qt
//                 ^^^^^ variable.other.property.qt
//                       ^^^^       ^^^^^^         ^^^^^ keyword.other.property.qt
//                            ^^^^^        ^^^^^^^ entity.name.function.member.qt

    Q_PROPERTY(QList<Tea> teas MEMBER m_teas REVISION(1, 2) /* READ */
//             ^^^^^ ^^^ entity.name.type.qt
//                                    ^^^^^^ variable.other.member.qt
//                                                             ^^^^ - keyword.other.property.qt
               STORED false)
//             ^^^^^^ keyword.other.property.qt
//                    ^^^^^ constant.language.qt
    enum Access { READ, WRITE };
//                ^^^^  ^^^^^ - keyword.other.property.qt

    Q_PROPERTY(int halfTyped READ
    public slots:
//         ^^^^^ storage.type.modifier.access.section.qt
//         ^^^^^ - meta.property.qt
