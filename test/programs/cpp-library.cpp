#include <algorithm>
#include <array>
#include <deque>
#include <functional>
#include <list>
#include <map>
#include <optional>
#include <queue>
#include <set>
#include <string>
#include <unordered_map>
#include <variant>
#include <vector>

struct Shape {
  virtual ~Shape() { SHOW(1); }
  virtual int area() const = 0;
};

struct Square : Shape {
  int side = 3;
  ~Square() override { SHOW(2); }
  int area() const override { return side * side; }
};

static int next() {
  static unsigned state = 12345;
  return (state = state * 1103515245 + 12345) >> 16 & 31;
}

template <class Items> static void show_all(const Items &items) {
  unsigned long sum = 0;
  for (auto item : items) sum = 31 * sum + item;
  SHOW(sum);
}

int main() {
  std::set<int> set;
  std::unordered_map<int, int> counts;
  std::vector<int> vector;
  std::deque<int> deque;
  std::priority_queue<int> heap;
  for (int i = 0; i < 150; i++) {
    int key = next();
    if (!set.insert(key).second) set.erase(key);
    counts[key]++;
    vector.push_back(key);
    key % 2 ? deque.push_back(key) : deque.push_front(key);
    heap.push(key);
    if (i % 25 == 0) show_all(set), SHOW(*set.rbegin());
  }
  for (int key = 0; key < 32; key += 5) SHOW(counts[key]);
  std::sort(vector.begin(), vector.end());
  show_all(vector);
  show_all(deque);
  heap.pop();
  SHOW(heap.top());

  std::list<int> list(deque.begin(), deque.begin() + 9), other{7, 8};
  list.reverse();
  list.splice(list.begin(), other);
  list.sort();
  list.pop_front();
  show_all(list);

  std::map<std::string, std::string> names{{"b", "a text too long to be kept inside the string"}, {"a", "short"}};
  for (auto &[key, name] : names) show_all(key + name.substr(2) + std::to_string(name.size()));
  std::vector<bool> bits(70);
  bits[66] = true;
  show_all(bits);

  std::shared_ptr<Shape> shape = std::make_shared<Square>();
  std::weak_ptr<Shape> weak = shape;
  std::function<int(int)> scaled = [shape](int by) { return by * shape->area(); };
  SHOW(scaled(2) + shape.use_count());
  SHOW(dynamic_cast<Square *>(shape.get())->side);
  shape.reset();
  scaled = nullptr;
  SHOW(weak.expired());

  std::optional<std::array<char, 3>> maybe;
  SHOW(maybe.has_value());
  maybe = {1, 2, 3};
  std::variant<int, std::string> either = "text";
  SHOW((*maybe)[2] + either.index());
}
