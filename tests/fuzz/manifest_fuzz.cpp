// Every kind of manifest, with its options and inline matrices. Files that it names are never opened.
#include "jobs/manifest/job.hpp"
#include "jobs/manifest/job_line.hpp"
#include "jobs/manifest/manifest.hpp"
#include "tests/fuzz/fuzz.hpp"

using namespace jordan;

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
    const File file = fuzz::file_with(fuzz::text_of(data, size));
    BatchContext context;
    context.settings.read.limits = fuzz::limits;
    fuzz::allowing_refusal([&] {
        Manifest manifest(file.name(), context.settings.read);
        for (size_t count = 0; count < 200; ++count) {
            const std::optional<Ticket> ticket = manifest.next();
            if (!ticket) break;
            const Job job(*ticket, context);
            if (ticket->kind != Ticket::Kind::json || parse_job_line(ticket->text).file) continue;
            job.fingerprint();
            fuzz::allowing_refusal([&] { job.read(); });
        }
    });
    return 0;
}
