#pragma once
#include <QObject>

class Counter : public QObject
{
    Q_OBJECT
    Q_PROPERTY(int value READ value NOTIFY changed)

public:
    int value() const;

signals:
    void changed();
};
