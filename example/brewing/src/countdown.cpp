#include "countdown.h"

Countdown::Countdown(QObject *parent) : QObject(parent)
{
    m_timer.setInterval(1000);
    connect(&m_timer, &QTimer::timeout, this, &Countdown::tick);
}

void Countdown::start(int seconds)
{
    m_remaining = seconds;
    m_timer.start();
    emit remainingChanged(m_remaining);
}

void Countdown::tick()
{
    emit remainingChanged(--m_remaining);
    if (m_remaining <= 0) {
        m_timer.stop();
        emit finished();
    }
}
