#include "tests/support/reading.hpp"

namespace jordan::test {
namespace {

const Flags as_edges{{"format", "edges"}};
constexpr const char* triangle = "0 1 0; 0 0 1; 1 0 0";

TEST(Graphs, EdgeLists) {
    expect_readings({{"1 0\n2 1", "0 0 0; 1 0 0; 0 1 0"},
                     {"1 2 {}\n1 2 {'weight': 2}\n3", "0 3 0; 0 0 0; 0 0 0"},
                     {"New York,Boston\nBoston,Boston", "0 1; 0 1"},
                     {"My graph\nWeight,Target,Source,Note\n5,b,a,x", "0 5; 0 0"},
                     {"source,target,weight\nu,v;w,1.5\nv;w,u,2", "0 3/2; 2 0"},
                     {"Source,Target,Type,Id,Label,Weight\n1,2,Undirected,0,,1\n2,3,Directed,1,,4",
                      "0 1 0; 1 0 4; 0 0 0"},
                     {",source,target\n0,0,1\n1,1,2\n2,2,0", triangle},
                     {",citing,cited\n0,0,1\n1,1,2\n2,2,0", triangle},
                     {"source,target,timestamp\n1,2,1600000000\n2,3,1600000001\n3,1,1600000002", triangle},
                     {"a -> b\nb -> c\nc -> a", triangle},
                     {"[(1, 2), (2, 3),\n (3, 1)]", triangle},
                     {"1 2 # first\n2 3\n3 1", triangle}},
                    as_edges);
    expect_refusals({{"from,to,weight\na,b,\n", "f:2: a vertex or the weight"},
                     {"a;b;2,5", "--decimal comma"},
                     {"0 1\n3 0 1 2", "Lists of neighbours"},
                     {"graph [ node [ id 0 ] ]", "the file is GML"}},
                    as_edges);
    expect_readings({{"a b 2\nb b 1", "0 2; 2 1"}}, {{"format", "undirected-edges"}});
}

TEST(Graphs, AnEdgeListWarnsOfEachOtherReading) {
    for (const std::string text : {"1 2\n2 4", "citing,cited\na,b\nb,a", "0 1\n1 2\n2 0 1",
                                   "0,0,1\n1,1,2\n2,2,0", "1 2 1600000000\n2 1 1600000001", "3 2\n1 2\n2 3",
                                   "source,target,year\n1,2,2001", "# undirected\n1 2", "1: 2\n2: 1",
                                   "1 2\n02 1", "a=>b\nb=>a", "# Nodes: 5 Edges: 1\n0 1", "a,b\n#c,a"})
        EXPECT_NE(warnings_of(text, as_edges), "") << text;
    expect_doubts({{"a b\nb a", "0 2; 2 0"}}, {{"format", "undirected-edges"}});
    expect_readings({{"citing,cited\na,b\nb,a", "0 1; 1 0"}, {"2 2\n1 2\n2 1", "0 1; 1 0"}},
                    {{"format", "edges"}, {"labels", "columns"}});
    expect_readings({{"source,target,year\n1,2,2001", "0 1; 0 0"}, {"1 2 5 1600000000", "0 1; 0 0"}},
                    {{"format", "edges"}, {"weights", "none"}});
    expect_readings({{"1 2 5 1600000000", "0 5; 0 0"}}, {{"format", "edges"}, {"weights", "3"}});
}

TEST(Graphs, Gml) {
    const std::string nodes = "node [ id 7 label \"a ] b\" graphics [ x 1 ] ] node [ id 3 ] ";
    expect_readings({{"Creator \"me\"\ngraph [ " + nodes +
                          "edge [ source 7 target 3 weight 0.5 ] edge [ source 3 target 3 ] ]",
                      "0 1/2; 1/2 1"},
                     {"graph [ " + nodes + "edge [ source 3 target 7 ] directed 1 ]", "0 0; 1 0"},
                     {"graph [ node [ id 0 ] ]\ngraph [ ]", "1: 0 | 2: "}});
    expect_doubts({{"graph [ " + nodes + "edge [ source 7 target 3 value 4 ] ]", "0 4; 4 0"},
                   {"graph [ " + nodes + "edge [ source 7 target 3 cost 4 ] ]", "0 1; 1 0"}});
    expect_readings({{"graph [ " + nodes + "edge [ source 7 target 3 cost 4 ] ]", "0 4; 4 0"}},
                    {{"weights", "cost"}});
    expect_refusals({{"graph [ " + nodes + "\nedge [ source 7 target 4 ] ]", "f:2: the edge has the end '4'"},
                     {"graph [ " + nodes, "cut short"},
                     {"graph [ " + nodes + nodes + "]", "declared twice"}});
}

TEST(Graphs, Graphml) {
    const auto file = [](const std::string& graphs) {
        return R"(<graphml><key id="w" for="edge" attr.name="weight"><default>2</default></key><key id="n" for="node" attr.name="weight"/>)" +
               graphs + "</graphml>";
    };
    const std::string nodes = R"(<node id="a&amp;"><data key="n">9</data></node><node id="b"/>)";
    const std::string first =
        R"(<graph id="G" edgedefault="directed">)" + nodes + R"(<edge source="a&amp;" target="b"/></graph>)";
    const std::string second =
        R"(<graph id="H" edgedefault="undirected"><edge source="b" target="a&amp;" directed="true"><data key="w">5</data></edge>)" +
        nodes + "</graph>";
    expect_readings({{file(first), "0 2; 0 0"}, {file(first + second), "G: 0 2; 0 0 | H: 0 0; 5 0"}});
    expect_refusals({{file(first).substr(0, 200), "the XML is damaged"},
                     {file(R"(<graph edgedefault="directed"><hyperedge/></graph>)"), "hyperedge"},
                     {R"(<!DOCTYPE graphml [<!ENTITY a "b">]>)" + file(first), "declares entities"}});
}

TEST(Graphs, Pajek) {
    expect_readings({{"*Vertices 3\n1 \"a b\" 0.1 0.2\n*Arcs\n1 2 2.5 c Blue\n*Edges\n2 3 l \"x\"",
                      "0 5/2 0; 0 0 1; 0 1 0"},
                     {"*Vertices 3\n*Arcslist\n1 2 3\n*Edgeslist\n2 3", "0 1 1; 0 0 1; 0 1 0"},
                     {"*Network a\n*Vertices 2\n*Matrix\n1 2\n3 4\n*Partition p\n*Vertices 2\n1\n2\n*Network "
                      "b\n*Vertices 1",
                      "a: 1 2; 3 4 | b: 0"}});
    expect_doubts({{"*Vertices 2\n*Arcs :1 \"likes\"\n1 2\n*Arcs :2 \"hates\"\n1 2", "0 2; 0 0"}});
    expect_refusals({{"*Vertices 2\n*Arcs\n1 3", "f:3: the index '3' is outside"},
                     {"*Vertices 2\n*Matrix\n1 2 3", "ends after 3 of 4"}});
}

TEST(Graphs, Graph6) {
    expect_readings({{"Ch", "0 1 0 0; 1 0 1 0; 0 1 0 1; 0 0 1 0"},
                     {">>digraph6<<&BP_\nA_\n", std::string("1: ") + triangle + " | 2: 0 1; 1 0"}});
    // Of order 33, it begins like a fence of Markdown.
    EXPECT_EQ(read_matrix("```" + std::string(86, '?'), "f", {}).matrix.rational().nonzeros(), 8);
    expect_refusals({{"Ch\nCh\nChh", "f:3: 'Chh' is not a graph"}});
}

TEST(Graphs, AListOfEdgesIsNamedAsOneAndSoAreLikeVertices) {
    expect_refusals(
        {{"source,target,weight\nann,bob,2\nbob,cy,1.5\ncy,ann,1\ncy,dee,4", "f:1: this is a list of edges"},
         {"Trips\nfrom;to\nann;bob\nbob;cy", "this is a list of edges"},
         {",source,target\nsource,1,2\ntarget,3,NaN", "'NaN' is not a number"},
         {",a,b,c\na,about 2,1,0\nb,0,1,2\nc,3,0,2", "f:2: 'about 2'"}});
    expect_doubts({{"ann,bob\nBob,ann", "0 1 0; 0 0 0; 1 0 0"}, {"ann,bob\nbob.,ann", "0 1 0; 0 0 0; 1 0 0"}},
                  as_edges);
    expect_readings({{"a,A\nA,a", "0 1; 1 0"}}, as_edges);
}

TEST(Graphs, GraphmlHasDirectionsInAnyCaseAndExtensions) {
    const auto file = [](const std::string& edge) {
        return R"(<graphml xmlns:y="urn:y"><key id="w" attr.name="weight"/><graph edgedefault="undirected">)"
               R"(<node id="a"/><y:node id="c"/><node id="b"/><edge source="a" target="b" )" +
               edge + "</edge></graph></graphml>";
    };
    expect_readings({{file(R"(directed="True">)"), "0 1; 0 0"},
                     {file(R"(y:directed="true" y:weight="4">)"), "0 1; 1 0"},
                     {file(R"(><y:line><data key="w">9</data></y:line><data key="w">3</data>)"), "0 3; 3 0"},
                     {file(R"(><style xmlns="urn:z"><edge/></style><data key="w">3</data>)"), "0 3; 3 0"}});
    expect_refusals({{file(R"(directed="yes">)"), "true or false"}});
}

TEST(Graphs, PajekProjectsAndTwoModes) {
    expect_readings(
        {{"*Vector sizes\n*Vertices 2\n0.5\n7\n*Network n\n*Vertices 2\n*Arcs\n1 2 3\n", "0 3; 0 0"},
         {"*Vertices 3 1\n*Matrix\n4 5\n", "0 4 5; 4 0 0; 5 0 0"}});
    expect_refusals({{"*Vertices 3 1\n*Matrix\n4 5 6\n", "more entries"}, {"*Vertices 2 3\n", "first mode"}});
}

TEST(Graphs, ALabelHasOneSpellingAndAWeightMayBeHexadecimal) {
    expect_readings({{"Zoe\u0301 b\nb Zo\u00e9\n", "0 1; 1 0"}, {"1 1 0x10\n1 2 -0xa\n", "16 -10; 0 0"}},
                    {{"format", "edges"}, {"labels", "none"}});
    expect_readings({{",b,\u00c5\nA\u030a,2,1\nb,4,3\n", "1 2; 3 4"}});
}

}  // namespace
}  // namespace jordan::test
