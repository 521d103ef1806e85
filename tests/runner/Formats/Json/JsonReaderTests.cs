using Sidelobe.Core;
using static Sidelobe.Formats.Tests.Sets;

namespace Sidelobe.Formats.Tests.Json;

public sealed class JsonReaderTests
{
    [Theory]
    [InlineData("""{"exponents":[[0,1],[2,2],[1,0]],"alphabet":3}""", "", "3: 0 1; 2 2; 1 0")]
    [InlineData("```json\n// a set\n{\"alphabet\":\"3\",\"exponents\":[[0.0,\"1\",],],}\n```\n", "", "3: 0 1")]
    [InlineData("""{"alphabet":null,"values":[[1,0],[0,2]]}""", "", "1 0; 0 2")]
    [InlineData(
        """{"values":[[[1,2],3],[[0,-1],[4611686018427387903,0]]]}""", "", "1+2j 3+0j; 0-1j 4611686018427387903+0j")]
    [InlineData("""[{"re":1,"im":2},{"imag":0,"real":3}]""", "", "1+2j 3+0j")]
    [InlineData("""{"values":[[1,-2, 3,4e1,5 ,6,/* x */7,[8,9],-10,]]}""", "",
        "1+0j -2+0j 3+0j 40+0j 5+0j 6+0j 7+0j 8+9j -10+0j")]
    [InlineData("[[[1,2],[3,0],[0,1]]]", "--pairs", "1+2j 3+0j 0+1j")]
    [InlineData("""{"names":["a","b"],"codes":["++-","+-+"]}""", "", "2: 0 0 1; 0 1 0")]
    [InlineData("""{"a":[1,2],"b":[{"c":[5,-6]},{"c":[7,-8]}]}""", "--variable b/1/c", "7 -8")]
    [InlineData("[[1,2,4],[0]]", "--sparse --length 7", "-1 1 1 0 1 0 0")]
    [InlineData("[[[1,5],[]],[[0],[-1]]]", "--sparse --length 3", "0 1 1; 1 0 -1")]
    [InlineData("[[[1,2],[3,0],[0,1]]]", "--pairs --by rows", "1+2j 3+0j 0+1j")]
    [InlineData("[[[1,2],[3,0],[0,1]]]", "--pairs --by columns", "1+2j 3+0j 0+1j")]
    [InlineData("""{"values":[[[1,2],[3,0],[0,1]]]}""", "--pairs", "1+2j 3+0j 0+1j")]
    public void ArraysAreFoundAndRead(string json, string options, string expected) =>
        Assert.Equal(expected, Read(json, options).Data.Show());

    [Theory]
    [InlineData("{\"values\":\n[[1,NaN]]}", "", "line 2, column 5: not valid JSON")]
    [InlineData("{\"values\":\n[[1, 2,-3,04,5]]}", "", "line 2, column 12: not valid JSON")]
    [InlineData("""{"values":[[1,2,3,null,5]]}""", "", "item [0][3]: 'null' is not a number")]
    [InlineData("""{"values":[[1,null]]}""", "", "item [0][1]: 'null' is not a number")]
    [InlineData("""{"values":[[1,2],[1]]}""", "", "item [1]: expected 2 entries")]
    [InlineData("""{"values":[[1,2],[1]]}""", "", "give --each row")]
    [InlineData("""{"values":[[1,2],3]}""", "", "mixed")]
    [InlineData("""{"values":[[[1,2,3]]]}""", "", "a complex entry is [re, im]")]
    [InlineData("""{"values":[]}""", "", "is empty")]
    [InlineData("""{"values":[1,2],"values":[3,4]}""", "", "appears twice")]
    [InlineData("""{"values":[1,2]} {"values":[3,4]}""", "", "not valid JSON")]
    [InlineData("""{"exponents":[[0,-1]]}""", "", "exponents need an alphabet")]
    [InlineData("""{"alphabet":"n/a","exponents":[[0,1]]}""", "", "key 'alphabet'")]
    [InlineData("""{"a":[1,-1],"b":[1,1]}""", "", "--variable NAME: 'a' (2 numbers), 'b' (2 numbers)")]
    [InlineData("[[[1,2],[3,0]],[[1,2],[3,-1]]]", "", "--pairs")]
    [InlineData("[[1,8],[0]]", "--sparse --length 7", "the position 8 is listed twice")]
    [InlineData("[[[1],[2],[3]],[[4]]]", "--sparse --length 7", "--sparse expects")]
    public void FaultsNameTheirPlace(string json, string options, string message) =>
        Assert.Contains(message, Refusal(json, options));

    [Theory]
    [InlineData("""{"errorRadius":0.2,"data":[[1,1,-1]]}""", 0.2)]
    [InlineData("""{"sets":[{"values":[[1,1,-1]],"radius":0.2},{"radius":0.5}]}""", 0.2)]
    [InlineData("""{"radius":0.2,"data":[[1,1,-1]]}""", 0)]
    [InlineData("""{"antenna":{"errorRadius":0.2},"data":[[1,1,-1]]}""", 0)]
    public void ARadiusCountsForTheArrayBesideIt(string json, double radius) =>
        Assert.Equal(radius, Read(json).Data.Radius);

    [Fact]
    public void DeepNestingIsRefused()
    {
        Assert.Contains("depth of 32", Refusal("{\"a\":" + new string('[', 100_000)));
        Assert.Contains("nest more than 32", Refusal(new string('[', 100_000) + "1 2"));
    }

    [Fact]
    public void ADocumentLongerThanTheBufferIsRead()
    {
        var data = SequenceData.FromExponents(1000, Rows(7, 9001, (n, t) => n * t * 31));
        using var json = new MemoryStream();
        SequenceFile.WriteJson(json, data);
        AssertSame(data, Read(json.ToArray()).Data);
    }
}
