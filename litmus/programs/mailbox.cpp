// A mailbox with a condition variable. With -DLOST_WAKEUP, closing it wakes nobody.
#include <cassert>
#include <condition_variable>
#include <mutex>
#include <optional>
#include <queue>
#include <thread>

class Mailbox {
public:
  void send(int letter) {
    std::lock_guard<std::mutex> guard(mutex);
    letters.push(letter);
    changed.notify_one();
  }

  void close() {
    std::lock_guard<std::mutex> guard(mutex);
    closed = true;
#ifndef LOST_WAKEUP
    changed.notify_all();
#endif
  }

  std::optional<int> receive() {
    std::unique_lock<std::mutex> guard(mutex);
    changed.wait(guard, [this] { return closed || !letters.empty(); });
    if (letters.empty()) return std::nullopt;
    int letter = letters.front();
    letters.pop();
    return letter;
  }

private:
  std::mutex mutex;
  std::condition_variable changed;
  std::queue<int> letters;
  bool closed = false;
};

int main() {
  Mailbox mailbox;
  int sum = 0;
  std::thread reader([&] {
    while (auto letter = mailbox.receive()) sum += *letter;
  });
  mailbox.send(7);
  mailbox.close();
  reader.join();
  assert(sum == 7);
}
