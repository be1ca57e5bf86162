#include "timerwindow.h"
#include "ui_timerwindow.h"

#include <QSettings>

TimerWindow::TimerWindow(QWidget *parent) : QWidget(parent), m_ui(new Ui::TimerWindow)
{
    m_ui->setupUi(this);

    const QSettings teas(":/teas.ini", QSettings::IniFormat);
    for (const QString &name : teas.allKeys()) {
        m_teas.append(Tea(name, teas.value(name).toInt()));
        m_ui->teas->addItem(name);
    }

    connect(m_ui->brew, &QPushButton::clicked, this, &TimerWindow::brew);
    connect(&m_countdown, &Countdown::remainingChanged, m_ui->seconds,
            qOverload<int>(&QLCDNumber::display));
    connect(&m_countdown, &Countdown::finished, this, &TimerWindow::teaReady);
}

TimerWindow::~TimerWindow() = default;

void TimerWindow::brew()
{
    m_countdown.start(m_teas.at(m_ui->teas->currentIndex()).seconds());
}
