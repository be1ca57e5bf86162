#include <QObject>

class Greeter : public QObject
{
};

int main()
{
    Greeter greeter;
}
