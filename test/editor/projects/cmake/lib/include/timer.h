#pragma once
#include <QObject>

class Timer : public QObject
{
    Q_OBJECT

public:
    Timer();
};
