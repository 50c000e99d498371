#include "jobs/report/spooled_lists.hpp"

#include <algorithm>

#include "core/base/archive.hpp"

namespace jordan {
namespace {

/// With a zero after it, a description sorts before those that it begins.
void pack_description(std::string& bytes, std::string_view description) {
    std::ranges::remove_copy(description, std::back_inserter(bytes), '\0');
    bytes += '\0';
}

std::string_view unpack_description(std::string_view& bytes) {
    const std::string_view description = bytes.substr(0, bytes.find('\0'));
    bytes.remove_prefix(description.size() + 1);
    return description;
}

}  // namespace

void Messages::add(uint64_t place, const Message& message) {
    std::string bytes;
    pack_for_sorting(bytes, place);
    pack_for_sorting(bytes, size());
    for (const std::string_view text : {message.id, message.kind, message.text}) pack(bytes, text);
    spool_.add(bytes);
}

void Messages::for_first(size_t count, const std::function<void(const Message&)>& visit) const {
    spool_.for_each([&](std::string_view bytes) {
        bytes.remove_prefix(2 * sizeof(uint64_t));
        visit({unpack<std::string_view>(bytes), unpack<std::string_view>(bytes),
               unpack<std::string_view>(bytes)});
        return --count > 0;
    });
}

std::string_view Groups::Group::first_id() const {
    std::string_view rest = ids;
    return unpack<std::string_view>(rest);
}

void Groups::add(uint64_t place, std::string_view id, std::string_view description) {
    std::string bytes;
    pack_description(bytes, description);
    pack_for_sorting(bytes, place);
    members_.add(bytes += id);
}

void Groups::close() {
    members_.close();
    std::string description;
    std::string ids;
    size_t size = 0;
    const auto end_group = [&] {
        std::string bytes;
        pack_for_sorting(bytes, ~std::exchange(size, 0));
        pack_description(bytes, description);
        groups_.add(bytes += std::exchange(ids, {}));
    };
    std::exchange(members_, {}).for_each([&](std::string_view bytes) {
        const std::string_view own = unpack_description(bytes);
        if (size > 0 && own != description) end_group();
        if (size++ == 0) description = own;
        if (size == 1 || keeps_ids_) pack(ids, bytes.substr(sizeof(uint64_t)));
        return true;
    });
    if (size > 0) end_group();
    groups_.close();
}

void Groups::for_first(size_t count, const std::function<void(const Group&)>& visit) const {
    groups_.for_each([&](std::string_view bytes) {
        const size_t size = ~unpack_sorted(bytes);
        const std::string_view description = unpack_description(bytes);
        visit({description, size, bytes});
        return --count > 0;
    });
}

}  // namespace jordan
