#pragma once
#include <QObject>

class Gauge : public QObject
{
    Q_OBJECT

public:
    Gauge();
};
