#include "engine/mpi/crews.hpp"

#include "jobs/text/unicode.hpp"

namespace jordan {

void Crews::invite() {
    std::erase_if(idle_, [&](int rank) {
        decltype(jobs_)::pointer neediest = nullptr;
        for (auto& each : jobs_) {
            if (!each.second.asked.contains(rank) &&
                (neediest == nullptr || each.second.helpers < neediest->second.helpers))
                neediest = &each;
        }
        if (neediest == nullptr) return false;
        auto& [line, job] = *neediest;
        job.asked.insert(rank);
        ++job.helpers;
        helping_[rank] = line;
        send_(rank, {Note::Kind::help, line, job.bundle});
        return true;
    });
}

void Crews::tell_places(uint64_t line, const OpenJob& job) const {
    for (size_t place = 0; place < job.members.size(); ++place) {
        Note note{Note::Kind::crew, line};
        pack(note.text, Crew{place, job.members.size()});
        send_(job.members[place], note);
    }
}

void Crews::release(int rank) {
    const auto help = helping_.extract(rank);
    if (help.empty()) return;
    OpenJob& job = jobs_.at(help.mapped());
    --job.helpers;
    if (std::erase(job.members, rank) > 0) tell_places(help.mapped(), job);
}

void Crews::end(const Note& last) {
    std::erase_if(helping_, [&](const auto& help) {
        if (help.second == last.line) send_(help.first, {last.kind, last.line});
        return help.second == last.line;
    });
    jobs_.erase(last.line);
}

void Crews::take(int rank, const Note& note) {
    if (note.kind == Note::Kind::idle) {
        release(rank);
        idle_.insert(rank);
        return invite();
    }
    if (note.kind == Note::Kind::opened && !note.text.empty()) {
        jobs_.emplace(note.line, OpenJob{note.text, {rank}});
        return invite();
    }
    // A helper may not have heard yet that its job is over.
    if (!jobs_.contains(note.line)) return;
    OpenJob& job = jobs_.at(note.line);
    const bool is_owner = rank == job.members.front();
    if (!is_owner && !helping_.contains(rank)) return;
    std::string_view text = note.text;
    if (note.kind == Note::Kind::opened) {
        job.members.push_back(rank);
        tell_places(note.line, job);
        Note request{Note::Kind::recount, note.line};
        pack(request.text, rank);
        send_(job.members.front(), request);
    } else if (note.kind == Note::Kind::recount) {
        const int newcomer = unpack<int>(text);
        send_(newcomer, {Note::Kind::pieces, note.line, std::string(text)});
    } else if (note.kind == Note::Kind::pieces) {
        for (const int member : job.members) {
            if (member != rank) send_(member, note);
        }
    } else {
        is_owner ? end(note) : release(rank);
    }
}

CrewMember::CrewMember(const WorkerOptions& options, std::function<void(const Note&)> send)
    : options_{options.runner, options.is_limit_given}, send_(std::move(send)) {
    options_.runner.role = Role::helper;
}

void CrewMember::take(const Note& note, Supervisor& own) {
    if (note.kind == Note::Kind::help) {
        helper_.emplace(options_).submit(Bundle(note.text));
        line_ = note.line;
        has_begun_ = has_offered_ = false;
    } else if (note.line != line_) {
        own.tell(note);
    } else if (note.kind == Note::Kind::succeeded) {
        helper_.reset();
    } else if (note.kind == Note::Kind::closed) {
        stop();
    } else if (helper_) {
        helper_->tell(note);
    }
}

void CrewMember::serve(Supervisor& own, bool has_run_out) {
    for (const Note& note : own.take_notes()) send_(note);
    if (helper_) {
        helper_->send_waiting();
        helper_->collect([](const Outcomes& /*not_ours*/) {});
        for (const Note& note : helper_->take_notes()) {
            has_begun_ = true;
            send_(note);
        }
        if (helper_->is_idle() && !has_begun_)
            say("warning: a rank could not read the job that it was to help with; all ranks need its file");
        if (helper_->is_idle()) helper_.reset();
    }
    if (has_run_out && !helper_ && !std::exchange(has_offered_, true)) send_({Note::Kind::idle});
}

void CrewMember::stop() {
    if (helper_) helper_->stop([](const Outcomes& /*not_ours*/) {});
    helper_.reset();
}

}  // namespace jordan
