using System.Text;
using Sidelobe.Core;
using static Sidelobe.Formats.Tests.Sets;

namespace Sidelobe.Formats.Tests.Sources;

public sealed class SourceReaderTests
{
    private const string Pair = "2: 0 0 0 1; 0 1 0 0";

    [Theory]
    [InlineData("h", "/* {9, 9} */ static const int s[2][4] = {{1, 1, 1, -1}, // 7,\n {1, -1, +1, 1,},};")]
    [InlineData("h", "#define N (2 * 2)\nenum { M = 2 };\nconst short Radio::s[M][N] = {1, 1, 1, -1, 1, -1, 1, 1};")]
    [InlineData("h", "int s[2][ELSEWHERE] __attribute__((aligned(16))) = {1L, 1u, 1, -1, 1, -1, 1, 1};")]
    [InlineData("h", "const float s[][4] PROGMEM = {{1.f, 1.0F, 1e0f, -1.}, {(float)1, -(int)1, 1, 1}};")]
    [InlineData("h", "int8_t s[2][4] = {{0x01, 01, 0b1, 0xFF}, {1, (int8_t)255, 1, 1}};")]
    [InlineData("h", "#define P 1\n#define M -1\n#define S { \\\n {P, P, P, M}, \\\n {P, M, P, P} }")]
    [InlineData("h", "int s[][4] = {\n#if 0\n{9, 9},\n#else\n{1, 1, 1, -1},\n#endif\n{1, -1, 1, 1}};")]
    [InlineData("h", "// old \\\nint t[2] = {1, 2};\nint s[][4] = {{1, 1, 1, -1}, {1, -1, 1, 1}};")]
    [InlineData("hpp", "constexpr std::array<std::array<int, 4>, 2> s{{{{1, 1, 1, -1}}, {{1, -1, 1, 1}}}};")]
    [InlineData("cpp",
        "void f() { std::vector<std::vector<int>> s = {{1, 1, 1, static_cast<int>(-1)}, {1, -1, 1, 1}}; }")]
    [InlineData("cpp", "std::map<int, std::string> s = {{3, \"+++-\"}, {7, R\"(+-++)\"}};")]
    [InlineData("h", "const char *s[] = {\"00\" \"01\", \"0100\"};", "--alphabet 2")]
    [InlineData("h", "const uint8_t s[2][1] = {{0x10}, {64}};", "--hex --length 4")]
    [InlineData("h", "const uint8_t s[] = {0x14};", "--hex --length 4")]
    [InlineData("h", "const uint16_t s[] = {0x1, 0x4};", "--hex --length 4 --pad-start")]
    [InlineData("h", "const int s[] = {001, 004};", "--octal --length 4 --pad-start")]
    [InlineData("h", "const char s[] = \"\\x14\";", "--hex --length 4")]
    [InlineData("h", "int a[4] = {1, 1, 1, -1};\nint b[4] = {1, -1, 1, 1};")]
    [InlineData("h", "#pragma once\nint A::s[2] = {1, 1};\nint B::t[][4] = {{1,1,1,-1},{1,-1,1,1}};", "--variable t")]
    [InlineData("py",
        "'''s = [[9, 9]]'''\nimport numpy as np\ns = np.array([[1, 1, 1, -1], # ]\n (1, -1, 1, 1)], dtype=np.int8)")]
    [InlineData("py", "s: list[list[int]] = \\\n [[1, 1, 1, -1], [1, -1, 1, 1]]\ndef f(x=[1, 2]):\n  return x")]
    [InlineData("py", "s = {3: '++' + '+-', 'b': ('+-'\n '++')}")]
    [InlineData("py", "s = [[False, False, False, True], [False, True, False, False]]")]
    [InlineData("py", "a = [1, 1, 1, -1]\nb = 1, -1, 1, 1")]
    [InlineData("py", "a = [1, 1, 1, -1]\nb = [1, -1, 1, 1]\npair = [a, b]", "--variable pair")]
    [InlineData("py", "s = {}\ns[5] = [1, 1, 1, -1]\ns['x'] = [1, -1, 1, 1]")]
    [InlineData("py", "s = {'name': 'golay', 'chips': [[1, 1, 1, -1], [1, -1, 1, 1]]}")]
    [InlineData("py", "s = {'a': [[1, 1]], 'b': [[1, 1, 1, -1], [1, -1, 1, 1]]}", "--variable s/b")]
    [InlineData("py", "alphabet = 2\ns = ['0001', '0100']")]
    [InlineData("py", "# alphabet 2\ns = [[0, 0, 0, 1], [0, 1, 0, 0]]")]
    [InlineData("py", "s = [b'\\x10', bytes([64])]", "--hex --length 4")]
    [InlineData("py", "s = {1: 0x1, 2: 0x4}", "--hex")]
    [InlineData("py", "s = {1: 'EA==', 2: 'QA=='}", "--base64 --length 4")]
    [InlineData("py", "s = [['a', 1, 1, 1, -1], ['b', 1, -1, 1, 1]]")]
    [InlineData("py", "s = [[3, 1, 1, 1, -1], [7, 1, -1, 1, 1]]", "--labels")]
    [InlineData("json", "{\"name\": \"pair\", \"codes\": [\"100\", \"400\"]}", "--hex --length 4")]
    [InlineData("m", "% it's a pair\n%{\nS = [9 9];\n%}\nS = [1 1 ... [\n 1 -1 % ]\n 1, -1, 2 - 1 1];\ndisp(S')")]
    [InlineData("m", "function S = pair()\n  S = int8([1 1; 1 -1; 1 1; -1 1]');\nend")]
    [InlineData("m", "S = -[-1,-1,-1,1,\n -1,1,-1,-1];")]
    [InlineData("m", "S = zeros(2, 4);\nS(2,:) = [1 -1 1 1]; S(1, :) = [1 1 1 -1];")]
    [InlineData("m", "a = [1 1]; b = [1 -1]; sig.S = [a b; b a];", "--variable sig.S")]
    [InlineData("m", "S = {[1 1 1 -1], [1 -1 1 1]};")]
    [InlineData("m", "S = ['00' '01'; '0100'];", "--alphabet 2")]
    [InlineData("m", "S = {{1, 1, 1, -1}, {1, -1, 1, 1}}")]
    [InlineData("m", "S =\n\n 1 1 1 -1\n 1 -1 1 1")]
    [InlineData("txt", "#include <stdint.h>\n/* a\n * pair */\nint8_t s[2][4] = {{1, 1, 1, -1}, {1, -1, 1, 1}};")]
    [InlineData("txt", "A = [1 1; 1 -1];\nB = [1 1 1 -1\n1 -1 1 1];", "--variable B")]
    [InlineData("txt", "Out[2]: tensor([[ 1.,  1.,  1., -1.],\n  [ 1., -1.,  1.,  1.]], dtype=torch.float64)")]
    [InlineData("txt", "Saved from np.array(x)\n1 1 1 -1\n1 -1 1 1")]
    [InlineData("py", "__version__ = '1.0'\nname = 'face'\ns = np.array([[1, 1], [1, -1], [1, 1], [-1, 1]]).T")]
    [InlineData("py", "s = np.array([[0, 0, 0, 1], [0, 1, 0, 0]]).astype(bool)")]
    [InlineData("py", "[[ 1  1  1 -1]\n [ 1 -1  1  1]]")]
    [InlineData("m", "S = [+ + + -; + - + +];")]
    [InlineData("h", "#ifndef G\n#define G\n#define A(x) x\nint a[] = {1,1,1,-1};\nint b[] = {1,-1,1,1};\n#endif")]
    [InlineData("hpp", "std::array<std::array<int, 2 * 2>, 2> s = {1, 1, 1, -1, 1, -1, 1, 1};")]
    [InlineData("h", "int s[2][4] = {[1] = {1, -1, 1, 1}, [0] = {[3] = -1, [0] = 1, 1, 1}};")]
    [InlineData("h", "int s[][4] = {[GPS] = {1, 1, 1, -1}, [GALILEO] = {1, -1, 1, 1}};")]
    [InlineData("h", "struct c s[] = {{.prn = 3, .chips = {1, 1, 1, -1}}, {.prn = 7, .chips = {1, -1, 1, 1}}};")]
    [InlineData("h", "struct c s = {.size = 2, .chips = {{1, 1, 1, -1}, {1, -1, 1, 1}}};")]
    [InlineData("py", "s = dict(a=[1, 1, 1, -1],\n b=[1, -1, 1, 1],)")]
    [InlineData("py", "s = np.zeros((2, 4))\ns[1] = [1, -1, 1, 1]\ns[0] = [1, 1, 1, -1]")]
    [InlineData("m", "S = zeros(4, 2);\nS(:,1) = [1 1 1 -1];\nS(:,2) = [1; -1; 1; 1];", "--by columns")]
    [InlineData("txt", "My codes\n   0  1  2  3\n0  1  1  1 -1\n1  1 -1  1  1")]
    [InlineData("txt", "Codes:\n     [,1] [,2] [,3] [,4]\n[1,]    1    1    1   -1\n[2,]    1   -1    1    1")]
    [InlineData("txt", "[1] \"The pair\"\n[1]  1  1  1 -1\n[1]  1 -1\n[3]  1  1")]
    public void ManySpellingsGiveOneSet(string extension, string text, string options = "") =>
        Assert.Equal(Pair, Open(extension, text, options).Data.Show());

    [Theory]
    [InlineData("h", "int s[5] = {1, -1, 1};", "", "1 -1 1 0 0")]
    [InlineData("h", "int s[5] = {1, -1, 1};", "--length 3", "2: 0 1 0")]
    [InlineData("h", "int s[] = {010, -10, 1'000};", "", "8 -10 1000")]
    [InlineData("h", "float complex s[] = {1 + 2 * I, -I, 3.0f - I * 2};", "", "1+2j 0-1j 3-2j")]
    [InlineData("h", "std::complex<float> s[2] = {{1, 0}, {0, 2}};", "", "1+0j 0+2j")]
    [InlineData("h", "gr_complex s[] = {gr_complex(1, 0), std::complex<float>(0, -2)};", "", "1+0j 0-2j")]
    [InlineData("h", "short s[] = {1, 0, 0, -2};", "--pairs", "1+0j 0-2j")]
    [InlineData("h", "uint16_t s[] = {0x0001, 0x8000};", "--hex --join --length 32",
        "2: 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 1 1 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0")]
    [InlineData("py", "s = [1+2j, -1j, complex(3, -4), 1_0]", "", "1+2j 0-1j 3-4j 10+0j")]
    [InlineData("py", "s = [[1, 1,], [\n1, -1]]\nh = kron(s, s)", "", "2: 0 0; 0 1")]
    [InlineData("py", "s = [1, 1,\n -1, 1];", "", "2: 0 0 1 0")]
    [InlineData("py", "s = [0, 90, 180]", "--phases deg", "4: 0 1 2")]
    [InlineData("py", "s = [0, 1, 1]\ns = [1 - 2 * x for x in s]", "--variable s@1 --values", "0 1 1")]
    [InlineData("m", "s = [1 -2i, 1 - 2i 1-j];", "", "1+0j 0-2j 1-2j 1-1j")]
    [InlineData("m", "s = [2 1i]';", "", "2+0j 0-1j")]
    [InlineData("m", "s = [2 1i].';", "", "2+0j 0+1j")]
    [InlineData("m", "j = 3; s = [1 -j];", "", "1 -3")]
    [InlineData("h", "char s[] = {0, 200, 3};", "--alphabet 256", "256: 0 200 3")]
    [InlineData("h", "int a[] = {1, -1, [4] = 1};", "", "1 -1 0 0 1")]
    [InlineData("h", "std::array<int, 4> a = {1, -1};", "", "1 -1 0 0")]
    [InlineData("h", "int a[3] = {1, -1};\nint b[3] = {1, 1};", "", "1 -1 0; 1 1 0")]
    [InlineData("h", "#define A 1 - 3\nint a[] = {1, /* a */ A /* b */, 1 + A};", "", "1 -2 -1")]
    [InlineData("h", "int a[] = {0xFFFFFFFF, 2, -1};", "", "-1 2 -1")]
    [InlineData("h", "long long int a[] = {0xFFFFFFFF, -1};", "", "4294967295 -1")]
    [InlineData("h", "int8_t a[] = {255, 2};", "", "-1 2")]
    [InlineData("h", "int a[] = {\t+1 ,-0,\n 999999999, -20 ,\n};", "", "1 0 999999999 -20")]
    [InlineData("h", "long a[] = {4294967297, -1};", "", "4294967297 -1")]
    [InlineData("h", "int a[] = {010, - 1, 3-1};", "", "8 -1 2")]
    [InlineData("h", "cf_t a[][3] = {{{1, 2}, {3, 4}, {5, 6}}};", "", "1+2j 3+4j 5+6j")]
    [InlineData("h", "cf_t a[2][1] = {{{1, 2}}, {{3, 4}}};", "--by rows", "1+2j; 3+4j")]
    [InlineData("h", "vector<vector<complex<float>>> a = {{{1, 2}, {3, -4}}};", "", "1+2j 3-4j")]
    [InlineData("h", "int a[1][2][3] = {{{1, 2, 3}, {4, 5, -6}}};", "", "1 2 3; 4 5 -6")]
    [InlineData("h", "int a[][1][3] = {{{1, 2, 3}}, {{4, 5, -6}}};", "", "1 2 3; 4 5 -6")]
    public void EntriesAreWhatTheLanguageMakesThem(string extension, string text, string options, string expected) =>
        Assert.Equal(expected, Open(extension, text, options).Data.Show());

    [Theory]
    [InlineData("h", "#if X\nint a[] = {1, -1};\n#else\nint b[] = {1, 1};\n#endif", "", "NAME: 'a' (2), 'b' (2)")]
    [InlineData("h", "int a[] = {1, -1};", "--variable b", "there is no variable 'b'; it has 'a' (2)")]
    [InlineData("h", "int a[2] = {1, -1, 1};", "", "declared with 2 entries, and has 3")]
    [InlineData("h", "int a[M][N] = {1, -1, 1, 1};", "", "give --length L")]
    [InlineData("h", "int a[] = {1, -1,\n#ifdef X\n 1,\n#endif\n};", "", "line 2: the entries depend on '#ifdef X'")]
    [InlineData("h", "int a[] = {1, -1, 0.5};", "", "does not fit the declared type")]
    [InlineData("h", "int a[] = {1, -1, [2 ... 5] = 1};", "", "line 1")]
    [InlineData("h", "struct c a[] = {{1, 0}, {1, 0}, {.im = 1, .re = 0}};", "--pairs", "the order of the entries")]
    [InlineData("h", "#define R 1, 1, -1\nint a[] = {1, -1, R};", "", "the macro 'R' is not one value")]
    [InlineData("h", "#define A 1 - 2\nint a[] = {1, -1, -A};", "", "the macro 'A' is not one value")]
    [InlineData("h", "int a[] = {1, -1};\nvoid f() { a[0]++; }", "", "'a@2' (computed)")]
    [InlineData("m", "S(1,:) = [1 1];\nS(:,2) = [-1 -1];", "", "code changes the variable")]
    [InlineData("m", "S = zeros(3, 2);\nS(1,:) = [1 1];\nS(2,:) = [1 -1];", "", "code is never run")]
    [InlineData("h", "int a[] = {1, -1 1};", "", "a comma is missing")]
    [InlineData("h", "int a[] = {1, -1, 1", "", "line 1: the bracket '{' is never closed")]
    [InlineData("h", "int a[] = {1, -1};\n/* int b", "", "line 2: the block comment is never closed")]
    [InlineData("h", "int a[] = {1, -1};\nvoid f() { a[0] = -1; }", "", "'a@1' (2), 'a@2' (computed)")]
    [InlineData("h", "uint64_t a[] = {0xFE1948A7FD2C1BD0, 0x8E8EB7D1FB284D5E};", "--hex", "give --length 64 if each")]
    [InlineData("h", "char *a[] = {\"F9A8\", \"F9A0\"};", "", "give --hex")]
    [InlineData("h", "#define A B\n#define B A\nint a[] = {1, 1, A};", "", "'A' is computed")]
    [InlineData("py", "s = [0, 1, 1]\ns = [1 - 2 * x for x in s]", "", "'s@1' (3), 's@2' (computed)")]
    [InlineData("py", "s = [1, 1, -1]\ns.append(1)", "--variable s", "assigned or changed in several places")]
    [InlineData("py", "s = [1, 1, -1]\nif x: s[0] *= -1", "", "'s@2' (computed)")]
    [InlineData("py", "s = [1, 1, -1]\nt, s = s, t", "", "'s@2' (computed)")]
    [InlineData("py", "s = [1, 1, -1] * 2", "", "'*' is not a number, and code is never run")]
    [InlineData("py", "s = [1, 1, -1][::-1]", "", "code is never run")]
    [InlineData("py", "s = [1, -1, __import__('os').system('x')]", "", "code is never run")]
    [InlineData("py", "s = {1, -1, 1}", "", "code is never run")]
    [InlineData("py", "s = {1: '++-', 1: '+-+'}", "", "the key '1' appears twice")]
    [InlineData("py", "s = {1: '++-', 2: '+-'}", "", "key '2': expected 3 entries")]
    [InlineData("py", "s = np.array([1, -1, 0.5], dtype=int)", "", "does not fit the type int")]
    [InlineData("py", "array([1, -1, ..., 1])", "", "abbreviated")]
    [InlineData("py", "s = '''F9\nA8'''", "--hex", "give --join")]
    [InlineData("m", "S = zeros(3, 4); S(1,:) = [1 1 1 -1];\nS(2,:) = [1 -1 1 1];", "", "code is never run")]
    [InlineData("m", "S = [1 1 -1];\nS(2) = -1;", "", "'S@2' (computed)")]
    [InlineData("m", "for j = 1:2, end\nS = [1 -1 j];", "", "'j' is computed")]
    [InlineData("m", "S = [1 -1 1:3];", "", "code is never run")]
    [InlineData("m", "S = [1 -1 1] / sqrt(3);", "", "code is never run")]
    [InlineData("h", "int a[] = {1, -1,, 1};", "", "',' is not a number")]
    [InlineData("h", "int8_t a[] = {1, -129};", "", "does not fit the declared type")]
    [InlineData("py", "s = [1, -1)", "", "the bracket '[' is never closed")]
    public void WhatIsWrongOrComputedIsNamed(string extension, string text, string options, string message) =>
        Assert.Contains(message, Assert.Throws<BadInputException>(() => Open(extension, text, options)).Message);

    [Theory]
    [InlineData("py", "s = {3: '+++-', 'b': '+-++'}", "3,b")]
    [InlineData("h", "struct c s[] = {{3, {1, 1, -1}}, {7, {1, -1, 1}}};", "3,7")]
    [InlineData("m", "a = [1 1 1 -1];\nb = [1 -1 1 1];", "a,b")]
    public void KeysAreLabels(string extension, string text, string labels) =>
        Assert.Equal(labels, string.Join(',', Open(extension, text).Data.Labels));

    [Fact]
    public void NamesAndBracketsCannotBlowUp()
    {
        var doubling = "a0 = [1, -1]\n"
            + string.Concat(Enumerable.Range(0, 60).Select(n => $"a{n + 1} = [a{n}, a{n}]\n"));
        Assert.Throws<BadInputException>(() => Open("py", doubling, "--variable a60"));
        Assert.Throws<BadInputException>(() => Open("m", doubling, "--variable a60"));
        Assert.Throws<BadInputException>(() => Open("py", "a = " + new string('[', 100_000)));
        Assert.Throws<BadInputException>(() => Open("py", "a = " + new string('-', 100_000)));
        var chain = string.Concat(Enumerable.Range(0, 5000).Select(n => $"#define A{n} A{n + 1}\n"));
        Assert.Throws<BadInputException>(() => Open("h", chain));
    }

    [Fact]
    public void AWrittenHeaderOfComplexValuesReadsBackWithOrWithoutPairs()
    {
        using var folder = new Folder();
        var set = SequenceData.FromGaussians(Rows(3, 2, (n, t) => n + 5L), Rows(3, 2, (n, t) => t - 7L));
        SequenceFile.Write(folder["5g codes.h"], set);
        AssertSame(set, SequenceFile.Read(folder["5g codes.h"]).Data);
        AssertSame(set, SequenceFile.Read(folder["5g codes.h"], Options("--pairs")).Data);
    }

    [Theory]
    [InlineData("h", "#if 1\n#define N 2\n#endif\nstd::array<int,2> a[N][2]={{(int)1,0x1F},/**/{'1',R\"(0)\"}};", "")]
    [InlineData("h", "uint16_t a[2][2] = {0x1F, 017, -1, 3};\nchar b[] = \"\\x1F\";", "--hex --variable a --length 20")]
    [InlineData("py", "a={1:'F0'+\"\"\"A\"\"\",(2,3):b'1F0'}\nb={}\nb[1]=np.array([1+2j,a],dtype=int)", "--hex")]
    [InlineData("py", "a = [['a', 1, -1], ['b', 1, 1.5]]", "--labels --header")]
    [InlineData("m", "a=[1 -1]';\n%{\n%}\nS(1,:)={[a -a;1 j].', ...\n['0' '1']};", "--variable S")]
    public void SourcesSurviveDamage(string extension, string text, string options) =>
        DamageTests.Damage(Encoding.UTF8.GetBytes(text), options, $"input.{extension}", 1000);

    private static ReadResult Open(string extension, string text, string options = "") =>
        Read(Encoding.UTF8.GetBytes(text), options, $"input.{extension}");
}
