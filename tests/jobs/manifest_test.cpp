#include "jobs/manifest/manifest.hpp"

#include "jobs/manifest/job.hpp"
#include "tests/support/process.hpp"

namespace jordan::test {
namespace {

class ManifestTest : public InFolder {
protected:
    ManifestTest() { write("m/a.txt", "1 2\n3 4\n"); }

    /// "id: matrix" or "id: failure" for each job.
    std::vector<std::string> jobs_of(const std::string& name, const std::string& bytes) {
        if (!bytes.empty()) write(name, bytes);
        Manifest manifest(path(name), ReadOptions());
        const BatchContext context({}, name, manifest.folder());
        std::vector<std::string> jobs;
        while (const std::optional<Ticket> ticket = manifest.next()) {
            std::string matrix;
            const std::string failure =
                failure_of([&] { matrix = text_of(Job(*ticket, context).read().matrix); });
            jobs.push_back(std::string(ticket->id) + ": " + (failure == "no failure" ? matrix : failure));
        }
        return jobs;
    }

    uint64_t fingerprint(const std::string& line) const {
        const BatchContext context({}, "", path("m"));
        return Job({Ticket::Kind::json, 1, 1, "a", line}, context).fingerprint();
    }

    using Jobs = std::vector<std::string>;
};

TEST_F(ManifestTest, JsonLinesKeepTheirNumbersAndDefaultTheirIds) {
    EXPECT_EQ(jobs_of("m/jobs.jsonl", R"({"file": "a.txt", "note": {"x": [1]}}

{"matrix": [[0.1, "1/2"], [123456789012345678901234567890, 1e-2]] , "with": ["basis"], "timeout": 2.5}
{"matrix": "[1 0; 0 1]", "id": 7}
{"id": "\u00e9", "matrix": [["\u22121"]], "factor": null},
)"),
              (Jobs{"a.txt: 1 2; 3 4", "3: 1/10 1/2; 123456789012345678901234567890 1/100", "7: 1 0; 0 1",
                    "é: -1"}));
}

TEST_F(ManifestTest, AMalformedLineFailsAlone) {
    const std::vector<std::pair<std::string, std::string>> cases{
        {"nonsense", "1: input: j.jsonl:1: the line is not a JSON object"},
        {R"({"id": "a", "matrix": [[1, 2], [3)", "a: input: j.jsonl:2: the line is not valid JSON"},
        {R"({"id": "b"})", "needs a 'file' or a 'matrix'"},
        {R"({"id": "c", "file": "x", "matrix": []})", "not both"},
        {R"({"id": "d", "matrix": [[1]], "facter": "x"})", "did you mean 'factor'?"},
        {R"({"id": "e", "matrix": [[1]], "method": "fast"})", "the choices are auto, exact"},
        {R"({"id": "f", "matrix": [[1]], "matrix": [[2]]})", "stands twice"},
        {R"({"id": "g", "matrix": [[1]]} {"id": "h", "matrix": [[1]]})", "text follows"},
        {R"({"id": "i", "matrix": [[1, 2], [3]]})", "j.jsonl:9: row 2 has 1 entry"},
        {R"({"id": "j", "file": "gone.mtx"})", "gone.mtx: cannot open it: No such file"},
        {R"({"id": "k", "matrix": [[1]]})", "k: 1"},
        {R"({"id": "k", "matrix": [[2]]})", "the id 'k' belongs to an earlier job"}};
    std::string text;
    for (const auto& [line, outcome] : cases) text += line + '\n';
    const Jobs jobs = jobs_of("j.jsonl", text);
    ASSERT_EQ(jobs.size(), cases.size());
    for (size_t i = 0; i < jobs.size(); ++i) EXPECT_TRUE(contains(jobs[i], cases[i].second));
}

TEST_F(ManifestTest, PathListsSheetsAndFolders) {
    write("m/sub/é b.txt", "5");
    write("m/.hidden", "x");
    EXPECT_EQ(jobs_of("m", ""), (Jobs{"a.txt: 1 2; 3 4", "sub/é b.txt: 5"}));
    EXPECT_EQ(jobs_of("m/list", "\xEF\xBB\xBF# mine\r\na.txt\r\n\"sub\\\xe9 b.txt\""),
              (Jobs{"a.txt: 1 2; 3 4", "sub\\é b.txt: 5"}));
    EXPECT_EQ(jobs_of("m/sheet.csv",
                      "My jobs;;\n;;\nNotes;File ;ID;timeout\nx;a.txt;\"one; \"\"1\"\"\";2,5\n;;\n;a.txt;\n"),
              (Jobs{"one; \"1\": 1 2; 3 4", "a.txt: 1 2; 3 4"}));
    EXPECT_EQ(jobs_of("m/notes.csv", "note,id,file\n\"two\nlines\",a,a.txt\n\"open,b,a.txt\n5 in,c,a.txt"),
              (Jobs{"a: 1 2; 3 4", "b: 1 2; 3 4", "c: 1 2; 3 4"}));
    std::string wide = "\xff\xfe";
    for (const char c : std::string("id\tfile\r\nw\ta.txt")) wide += {c, '\0'};
    EXPECT_EQ(jobs_of("m/wide.txt", wide), Jobs{"w: 1 2; 3 4"});
    ASSERT_EQ(run(R"(echo '{"id": "z", "matrix": [[1]]}' | gzip > z.gz)").status, 0);
    EXPECT_EQ(jobs_of("z.gz", ""), Jobs{"z: 1"});
}

TEST_F(ManifestTest, WhatIsNoManifestIsRefusedWhole) {
    EXPECT_TRUE(contains(failure_of([&] { jobs_of("m/a.txt", ""); }), "looks like a matrix"));
    EXPECT_TRUE(
        contains(failure_of([&] { jobs_of("j.json", "[\n{\"file\": \"a\"}\n]"); }), "one JSON array"));
    EXPECT_TRUE(
        contains(failure_of([&] { jobs_of("j.csv", "id,path\na,a.txt"); }), "no column named 'file'"));
}

TEST_F(ManifestTest, TheFingerprintFollowsTheMatrixAndTheOptionsAndNotTheSpelling) {
    const uint64_t plain =
        fingerprint(R"({"id":"a","matrix":[[1,2],[3,4]],"with":"basis","method":"exact"})");
    EXPECT_EQ(
        plain,
        fingerprint(
            R"({"method": "exact", "matrix": [[1, 2], [3, 4]], "with": "basis", "id": "a", "note": 1})"));
    EXPECT_NE(plain, fingerprint(R"({"id":"a","matrix":[[1,2],[3,5]],"with":"basis","method":"exact"})"));
    EXPECT_NE(plain, fingerprint(R"({"id":"a","matrix":[[1,2],[3,4]],"with":"form","method":"exact"})"));
    const uint64_t before = fingerprint(R"({"file":"a.txt"})");
    write("m/a.txt", "1 2\n3 5\n");
    EXPECT_NE(before, fingerprint(R"({"file":"a.txt"})"));
}

TEST_F(ManifestTest, AJobThatBeginsAsACommentDoesIsStillAJob) {
    write("m/#5.txt", "5");
    const Jobs jobs =
        jobs_of("m/ids.csv", "# mine\nid,file\n#1,a.txt\n# a note, with a comma\n#2,gone\n# 3,a.txt\n#end\n");
    ASSERT_EQ(jobs.size(), 3);
    EXPECT_EQ(jobs[0], "#1: 1 2; 3 4");
    EXPECT_TRUE(contains(jobs[1], "#2: input: gone: cannot open it"));
    EXPECT_EQ(jobs[2], "# 3: 1 2; 3 4");
    EXPECT_EQ(jobs_of("m/files.csv", "file,id\n#a.txt,off\n#5.txt,on\n"), Jobs{"on: 5"});
    EXPECT_EQ(jobs_of("m/numbered.csv", "#,file\n1,a.txt\n"), Jobs{"a.txt: 1 2; 3 4"});
    EXPECT_EQ(jobs_of("m/list", "#5.txt\n#a.txt\n#5.txt\n").front(), "#5.txt: 5");
    EXPECT_EQ(jobs_of("m/list", "a.txt\n#a.txt\n#5.txt\n").size(), 2);
}

TEST_F(ManifestTest, AQuotedCellMayHaveAnyNumberOfLines) {
    const Jobs expected{"a: 1 2; 3 4", "b: 1 2; 3 4", "c: 1 2; 3 4"};
    for (const size_t count : {1, 21, 22, 400, 40000}) {
        std::string note;
        for (size_t i = 0; i < count; ++i) note += "x,\"\"y\"\",a.txt\n";
        const std::string sheet =
            "id,size,note,file\na,,,a.txt\nb,5\",\"" + note + "\",a.txt\nc,,\"\n\",a.txt\n";
        EXPECT_EQ(jobs_of("m/long.csv", sheet), expected);
        EXPECT_TRUE(
            contains(run("cd m; cat long.csv | jordan run - > /dev/null").err, "3 jobs done, 0 failed"));
    }
}

}  // namespace
}  // namespace jordan::test
