#pragma once

#include <QObject>
#include <QTimer>

class Countdown : public QObject
{
    Q_OBJECT
    Q_PROPERTY(int remaining READ remaining NOTIFY remainingChanged)

public:
    explicit Countdown(QObject *parent = nullptr);

    int remaining() const { return m_remaining; }

public slots:
    void start(int seconds);

signals:
    void remainingChanged(int seconds);
    void finished();

private:
    void tick();

    QTimer m_timer;
    int m_remaining = 0;
};
