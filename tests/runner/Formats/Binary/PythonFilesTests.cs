using Sidelobe.Core;
using static Sidelobe.Formats.Tests.Sets;

namespace Sidelobe.Formats.Tests.Binary;

/// <summary>Files that NumPy, SciPy, h5py and openpyxl write. Each name gives its result and its options.</summary>
public sealed class PythonFilesTests : IDisposable
{
    private const string Script = """
        a = np.array([[2, 0, 1, 1], [0, 0, 2, 1]]); w = np.exp(2j * np.pi * a / 3); g = a + 1j * (1 - a)
        for kind in 'i1 i2 i4 i8 u1 u2 u4 u8 f2 f4 f8 c8 c16'.split():
            for order in 'CF':
                for end, name in ('<', 'le'), ('>', 'be'):
                    x = np.array(w if kind[0] == 'c' else a, dtype=end + kind, order=order)
                    np.save(f'ternary.{kind}{order}{name} --alphabet 3 .npy', x)
        if np.finfo(np.longdouble).nmant == 63: np.save('ternary.long .npy', w.astype(np.clongdouble))
        for version in 2, 3:
            with open(f'ternary.v{version} .npy', 'wb') as f: np.lib.format.write_array(f, w, (version, 0))
        np.save('ternary.pairs --pairs .npy', np.stack([w.real, w.imag], -1))
        np.save('ternary.axis .npy', w[:, None, :]); np.save('ternary.codes --by rows .npy', w[None])
        np.savez('ternary.stored .npz', S=a, alphabet=3, name='text', rate=1e6)
        np.savez_compressed('ternary.packed --variable w .npz', a=a, w=w)
        np.savetxt('ternary.saved .txt', w); np.savetxt('ternary.saved --alphabet 3 .csv', a, delimiter=',', header='x')
        open('ternary.printed .txt', 'w').write(str(w)); open('ternary.shown .txt', 'w').write(repr(w.astype('c8')))
        open('ternary.list .txt', 'w').write(str([list(row) for row in w]))
        w.astype('>c8').tofile('ternary.raw --raw complex64be --length 4 .bin')
        a.T.astype('<i2').tofile('ternary.raw --raw int16 --length 4 --by columns --alphabet 3 .bin')
        for packed in False, True:
            scipy.io.savemat(f'ternary.{packed} .mat', {'n': 2, 'S': w, 'c': {'x': 1}, 't': 'a'},
                do_compression=packed)
            scipy.io.savemat(f'gaussian.{packed} .mat', {'S': scipy.sparse.csc_matrix(g)}, do_compression=packed)
        scipy.io.savemat('ternary.int --by columns --alphabet 3 .mat', {'S': a.T.astype('u2')})
        scipy.io.savemat('gaussian.pairs --pairs .mat', {'S': np.stack([g.real, g.imag], -1)})
        with h5py.File('ternary.packed .h5', 'w') as f: f.create_dataset('sets/S', data=w, compression='gzip')
        with h5py.File('ternary.big --alphabet 3 .h5', 'w') as f: f['S'] = a.astype('>i4')
        with h5py.File('ternary.bigc .h5', 'w') as f: f['S'] = w.astype('>c16')
        with h5py.File('gaussian.hdf .mat', 'w', userblock_size=512) as f:
            f['S'] = np.ascontiguousarray(g.T).view([('real', 'f8'), ('imag', 'f8')])
            f['S'].attrs['MATLAB_class'] = np.bytes_('double')
        with open('gaussian.hdf .mat', 'r+b') as f: f.write(b'MATLAB 7.3 MAT-file')

        def book(name, *sheets):
            book = openpyxl.Workbook()
            for rows in sheets:
                sheet = book.create_sheet()
                for row in rows: sheet.append(row)
            book.save(name)
        book('ternary.sheet --alphabet 3 --by columns .xlsx', [['Notes']], [['Title'], [], ['t', 'A', 'B']]
            + [[t, int(x), str(y)] for t, (x, y) in enumerate(a.T)])
        book('gaussian.text .xlsx', [[None] + [f'{z.real:.0f}{z.imag:+.0f}i' for z in row] for row in g])

        book('refused.N!A .xlsx', [['#N/A'], [1], [-1]]); book('refused.rounds .xlsx', [[2 ** 62, -1]])
        book('refused.--variable .xlsx', [[1, -1]], [[1, 1]])
        np.save('refused.objects .npy', np.array([[1], [1, 2]], dtype=object))
        np.save('refused.finite .npy', [1, np.nan]); np.save('refused.2^63 .npy', np.array([1, 2 ** 63], 'u8'))
        np.save('refused.empty .npy', np.zeros((0, 3))); np.save('refused.axes .npy', -np.ones((2, 2, 3)))
        np.savez('refused.--variable .npz', a, w); scipy.io.savemat('refused.-v7 .mat', {'S': a}, format='4')
        """;

    private readonly Folder _folder = new();

    [SkippableFact]
    public void TheTruthValuesOfH5pyAreBits()
    {
        _folder.Python("with h5py.File('bits.h5', 'w') as f: f['S'] = np.array([True, False, True])");
        Assert.Equal("2: 1 0 1", SequenceFile.Read(_folder["bits.h5"], Options("--alphabet 2")).Data.Show());
    }

    [SkippableFact]
    public void CellsThatOnlySeemEmptyAreNoted()
    {
        _folder.Python("""
            for name, cell in ('formula', '=A1'), ('error', '#N/A'):
                book = openpyxl.Workbook(); book.create_sheet()
                for row in [1, -1, cell], [1, 1, cell]: book.active.append(row)
                book.save(name + '.xlsx')
            """);
        Assert.Contains(SequenceFile.Read(_folder["formula.xlsx"]).Notes, note => note.Contains("no saved result"));
        Assert.Contains(SequenceFile.Read(_folder["error.xlsx"]).Notes, note => note.Contains("#N/A"));
    }

    [SkippableFact]
    public void EachFileGivesItsSetOrItsRefusalAndSurvivesDamage()
    {
        _folder.Python(Script);
        var files = Directory.GetFiles(_folder.Root).Order(StringComparer.Ordinal).ToList();
        Assert.InRange(files.Count, 80, 100);
        Assert.All(files, file =>
        {
            var words = Path.GetFileName(file).Split(' ');
            var (name, options) = (words[0].Split('.'), string.Join(' ', words[1..^1]));
            string Show() => SequenceFile.Read(file, Options(options)).Data.Show();
            if (name[0] == "refused")
            {
                var message = Assert.Throws<BadInputException>(Show).Message;
                Assert.Contains(name[1].Replace('!', '/'), message.Replace(file, ""));
                return;
            }

            Assert.Equal(name[0] == "ternary"
                ? "3: 2 0 1 1; 0 0 2 1"
                : "2-1j 0+1j 1+0j 1+0j; 0+1j 0+1j 2-1j 1+0j", Show());
            if (words[^1] is ".mat" or ".npz" or ".xlsx" && name[1] != "hdf")
            {
                DamageTests.Damage(File.ReadAllBytes(file), options, file, trials: 150);
            }
        });
    }

    [SkippableFact]
    public void NumPyAndSciPyReadOurFiles()
    {
        var polyphase = SequenceData.FromExponents(5, [[0, 1, 4], [2, 2, 3]]).WithCodeSize(2);
        var large = SequenceData.FromIntegers([[long.MaxValue, -1]]);
        foreach (var extension in new[] { "txt", "csv", "json", "npy", "mat" })
        {
            SequenceFile.Write(_folder[$"p.{extension}"], polyphase);
            SequenceFile.Write(_folder[$"l.{extension}"], large);
        }

        SequenceFile.Write(_folder["p.sigmf-meta"], polyphase);
        SequenceFile.Write(_folder["p.sigmf"], polyphase);
        SequenceFile.Write(_folder["g.csv"], SequenceData.FromGaussians([[1, -2]], [[3, -4]]));
        _folder.Python("""
            import tarfile
            e = np.array([[0, 1, 4], [2, 2, 3]]); w = np.exp(2j * np.pi * e / 5); mat = scipy.io.loadmat('p.mat')
            for x in np.loadtxt('p.txt'), np.loadtxt('p.csv', delimiter=','), json.load(open('p.json'))['exponents']:
                assert (x == e).all()
            for x in np.load('p.npy'), mat['sequences']: assert abs(x - w).max() < 1e-15
            assert (mat['alphabet'], mat['codeSize']) == (5, 2)
            assert json.load(open('p.sigmf-meta'))['global']['core:datatype'] == 'cf32_le'
            assert abs(np.fromfile('p.sigmf-data', '<c8') - w.ravel()).max() < 1e-7
            assert tarfile.open('p.sigmf').extractfile('p/p.sigmf-data').read() == open('p.sigmf-data', 'rb').read()
            for x in np.load('l.npy'), scipy.io.loadmat('l.mat')['sequences']: assert x.tolist() == [[2 ** 63 - 1, -1]]
            assert np.loadtxt('g.csv', complex, delimiter=',').tolist() == [1 + 3j, -2 - 4j]
            """);
    }

    public void Dispose() => _folder.Dispose();
}
