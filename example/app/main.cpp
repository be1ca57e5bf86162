#include "timerwindow.h"

#include <QApplication>

class Bell : public QObject
{
    Q_OBJECT

public slots:
    void ring() { QApplication::beep(); }
};

int main(int argc, char *argv[])
{
    QApplication app(argc, argv);
    TimerWindow window;
    Bell bell;
    QObject::connect(&window, &TimerWindow::teaReady, &bell, &Bell::ring);
    window.show();
    return app.exec();
}
