#pragma once

#include "countdown.h"
#include "tea.h"

#include <QWidget>
#include <memory>

namespace Ui {
class TimerWindow;
}

class TimerWindow : public QWidget
{
    Q_OBJECT

public:
    explicit TimerWindow(QWidget *parent = nullptr);
    ~TimerWindow() override;

signals:
    void teaReady();

private slots:
    void brew();

private:
    std::unique_ptr<Ui::TimerWindow> m_ui;
    QList<Tea> m_teas;
    Countdown m_countdown;
};
