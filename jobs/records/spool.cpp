#include "jobs/records/spool.hpp"

#include <unistd.h>

#include <algorithm>

#include "core/base/archive.hpp"

namespace jordan {
namespace {

/// These trade memory against the number of writes, of runs, and of reads.
constexpr size_t most_unwritten = 4 << 20;
constexpr size_t longest_run = 16 << 20;
constexpr size_t bytes_in_a_read = 64 << 10;

}  // namespace

uint64_t Spool::add(std::string_view text) {
    const uint64_t place = end();
    pack(unwritten_, text);
    if (unwritten_.size() <= most_unwritten) return place;
    if (written_ == 0) {
        file_ = File::temporary();
        unlink(file_.name().c_str());
    }
    file_.write(unwritten_);
    written_ += unwritten_.size();
    unwritten_.clear();
    return place;
}

std::string Spool::bytes_at(uint64_t place, size_t length) const {
    if (place >= written_) return unwritten_.substr(place - written_, length);
    const size_t wanted = std::min<uint64_t>(length, written_ - place);
    std::string bytes = file_.read_at(place, wanted);
    if (bytes.size() != wanted) file_.fail("read it");
    return std::move(bytes.append(unwritten_, 0, length - wanted));
}

std::string Spool::text_at(uint64_t place) const {
    const std::string header = bytes_at(place, sizeof(uint64_t));
    std::string_view rest = header;
    return bytes_at(place + header.size(), unpack<uint64_t>(rest));
}

void Spool::Reader::have(size_t bytes) {
    if (buffer_.size() - start_ >= bytes) return;
    buffer_.erase(0, std::exchange(start_, 0));
    const size_t more = std::min<uint64_t>(std::max(bytes - buffer_.size(), bytes_in_a_read), end_ - at_);
    buffer_ += spool_->bytes_at(std::exchange(at_, at_ + more), more);
}

bool Spool::Reader::next() {
    start_ += std::exchange(length_, 0);
    if (start_ == buffer_.size() && at_ == end_) return false;
    have(sizeof(uint64_t));
    std::string_view rest = std::string_view(buffer_).substr(start_);
    length_ = unpack<uint64_t>(rest);
    start_ += sizeof(uint64_t);
    have(length_);
    return true;
}

void SortedSpool::add(std::string_view text) {
    pack(unsorted_, text);
    ++size_;
    if (unsorted_.size() > longest_run) close();
}

void SortedSpool::close() {
    std::vector<std::string_view> texts;
    for (std::string_view rest = unsorted_; !rest.empty();) texts.push_back(unpack<std::string_view>(rest));
    if (!std::ranges::is_sorted(texts)) std::ranges::sort(texts);
    starts_.push_back(runs_.end());
    for (const std::string_view text : texts) runs_.add(text);
    std::string().swap(unsorted_);
}

void SortedSpool::for_each(const std::function<bool(std::string_view)>& visit) const {
    std::vector<Spool::Reader> readers;
    for (size_t i = 0; i < starts_.size(); ++i)
        readers.emplace_back(runs_, starts_[i], i + 1 < starts_.size() ? starts_[i + 1] : runs_.end());
    std::vector<Spool::Reader*> heap;
    for (Spool::Reader& each : readers) {
        if (each.next()) heap.push_back(&each);
    }
    const auto is_later = [](const Spool::Reader* a, const Spool::Reader* b) {
        return a->text() > b->text();
    };
    for (std::ranges::make_heap(heap, is_later); !heap.empty() && visit(heap.front()->text());) {
        std::ranges::pop_heap(heap, is_later);
        heap.back()->next() ? void(std::ranges::push_heap(heap, is_later)) : heap.pop_back();
    }
}

void pack_for_sorting(std::string& bytes, uint64_t number) {
    for (int shift = 56; shift >= 0; shift -= 8) bytes += static_cast<char>(number >> shift);
}

uint64_t unpack_sorted(std::string_view& bytes) {
    const uint64_t number = unsigned_at(bytes.substr(0, sizeof(uint64_t)), true);
    bytes.remove_prefix(sizeof(uint64_t));
    return number;
}

}  // namespace jordan
