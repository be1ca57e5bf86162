#pragma once

#include <QObject>
#include <QString>

class Tea
{
    Q_GADGET
    Q_PROPERTY(QString name READ name CONSTANT)
    Q_PROPERTY(int seconds READ second CONSTANT)

public:
    Tea() = default;
    Tea(const QString &name, int seconds) : m_name(name), m_seconds(seconds) {}

    QString name() const { return m_name; }
    int seconds() const { return m_seconds; }

private:
    QString m_name;
    int m_seconds = 0;
};
