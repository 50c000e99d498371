#include "engine/worker/channel.hpp"

#include <sys/socket.h>

#include <thread>

#include "tests/support/support.hpp"

namespace jordan::test {
namespace {

using ChannelTest = Seeded;

TEST_F(ChannelTest, LongAndShortMessagesComeWholeAndInOrder) {
    std::array<int, 2> ends{};
    ASSERT_EQ(socketpair(AF_UNIX, SOCK_STREAM, 0, ends.data()), 0);
    std::vector<std::string> sent(rounds(12));
    for (std::string& message : sent) {
        message.resize(random.next() % 2 == 0 ? random.between(0, 40) : random.between(3 << 20, 6 << 20));
        for (size_t at = 0; at < message.size(); at += 13) message[at] = static_cast<char>(random.next());
    }
    const std::jthread sender([&] {
        Channel channel(File(ends[0], "one end"));
        for (size_t i = 0; i < sent.size(); ++i) channel.send_whole(i, {}, sent[i]);
    });
    Channel channel(File(ends[1], "the other end"));
    std::vector<std::string> received;
    while (std::optional<Channel::Message> message = channel.receive(true)) {
        EXPECT_EQ(message->tag, received.size());
        received.push_back(std::move(message->bytes));
    }
    EXPECT_TRUE(received == sent);
}

}  // namespace
}  // namespace jordan::test
