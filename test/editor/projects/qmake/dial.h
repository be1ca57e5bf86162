#pragma once
#include <QObject>

class Dial : public QObject
{
    Q_OBJECT

public:
    Dial();
};
