using EmgForce.Recordings;
using EmgForce.Tests.Support;

namespace EmgForce.Tests.Recordings.Matlab;

[TestClass]
public sealed class HdfTests
{
    // A workspace laid out as MATLAB does, and then files that each have one trap.
    private const string Script = """
        import os, sys, struct, zlib, h5py, numpy, scipy.io
        os.chdir(sys.argv[1])
        emg = numpy.random.default_rng(1).normal(size=(9000, 3))
        force = (numpy.arange(9000) % 50).astype('i2')[None]
        def put(group, name, kind, data, **more):
            item = group.create_dataset(name, data=numpy.transpose(data), **more) if data is not None else group.create_group(name)
            if kind: item.attrs['MATLAB_class'] = numpy.bytes_(kind)
            return item
        def refs(*items): return numpy.array([[item.ref for item in items]], h5py.ref_dtype)
        with h5py.File('workspace', 'w', userblock_size=512) as file:
            cells = file.create_group('#refs#')
            put(file, 'emg', 'double', emg, chunks=(2, 1000), compression='gzip', shuffle=True, fletcher32=True)
            put(file, 'names', 'cell', refs(*[put(cells, name, 'char', numpy.array([[ord(c) for c in name]], 'u2'))
                for name in ['ab', 'c', 'd']]))
            put(put(file, 'run', 'struct', None), 'force', None, refs(put(cells, 'e', 'int16', force), put(cells, 'f', 'int16', force * 2)))
            put(put(file, 'setup', 'struct', None), 'fs', 'double', [[2000.]])
            put(file, 'none', 'double', numpy.array([0, 0], 'u8')).attrs['MATLAB_empty'] = numpy.uint8(1)
            put(file, 'table', 'table', numpy.ones((6, 1), 'u4'))
            put(file, 'thin', 'double', None).attrs['MATLAB_sparse'] = 3
            put(file, 'z', 'double', numpy.zeros((2, 2), [('real', 'f8'), ('imag', 'f8')]))
        open('workspace', 'r+b').write(b'MATLAB 7.3 MAT-file'.ljust(124) + b'\0\2IM')
        scipy.io.savemat('version5', dict(emg=emg, names=numpy.array(['ab', 'c', 'd'], object), setup=dict(fs=2000),
            run=numpy.array([(force,), (force * 2,)], [('force', object)])), appendmat=False)

        def plain(name, **options):
            file = h5py.File(name, 'w', **options)
            file.create_dataset('emg', data=emg[:300], chunks=(2, 3)).attrs['fs'] = 500
            return file
        plain('plain').close()
        with plain('circle') as file: file['again'] = file
        with plain('soft') as file: file['a'], file['b'] = h5py.SoftLink('/b'), h5py.SoftLink('/a')
        with plain('new soft', libver='latest') as file: file['a'] = h5py.SoftLink('a')
        with plain('link') as file: file['a'] = h5py.ExternalLink('plain', '/emg')
        with plain('many links', libver='latest') as file:
            for n in range(20): file[f'a{n}'] = h5py.ExternalLink('plain', '/emg')
        with plain('outside') as file: file.create_dataset('a', (9,), 'u1', external=[('plain', 0, 9)])
        with plain('huge') as file: file.create_dataset('a', (300_000_000,), 'f8', chunks=(1000,))
        with plain('hollow') as file: file.create_dataset('a', (1_000_000,), 'f8', chunks=(1,))
        with plain('bomb') as file:
            file.create_dataset('a', (99,), 'f8', compression='gzip').id.write_direct_chunk((0,), zlib.compress(bytes(50_000_000), 1))
        data = bytearray(open('plain', 'rb').read())
        node = data.index(b'TREE\1\1')
        struct.pack_into('<Q', data, node + 24 + 32, node)
        open('tree', 'wb').write(data)

        def falsify(name, *fields, libver='earliest', fill=lambda file: file.create_dataset('a', data=range(99), compression='gzip')):
            with h5py.File(name, 'w', libver=libver) as file: fill(file)
            data = bytearray(open(name, 'rb').read())
            for mark, offset, form, value in fields: struct.pack_into(form, data, data.index(mark) + offset, value)
            open(name, 'wb').write(data)
        falsify('heap size', (b'HEAP', 8, '<Q', 1 << 30))
        falsify('chunk size', (b'TREE\1', 24, '<I', 1 << 30))
        falsify('page size', (b'FAHD', 7, 'B', 30), (b'FAHD', 8, '<Q', 1 << 25), libver='latest',
            fill=lambda file: file.create_dataset('a', data=range(99), chunks=(9,)))
        falsify('heap table', (b'FRHP', 110, '<H', 4096), (b'FRHP', 140, '<H', 4096), libver='latest',
            fill=lambda file: [file.create_group(f'a group with a long name {n}') for n in range(30)])
        falsify('scaled', fill=lambda file: file.create_dataset('a', data=range(99), scaleoffset=0))
        falsify('sequence', (struct.pack('<I', 777), 0, '<I', 1 << 30), fill=lambda file: file.attrs.create(
            'a', numpy.array([numpy.zeros(777, 'u1'), None], object)[:1], dtype=h5py.vlen_dtype('u1')))
        """;

    private static readonly Lazy<Dictionary<string, byte[]>> Files = new(() =>
    {
        using var scratch = new Scratch();
        Python.Run(Script, scratch.Folder);
        return Directory.GetFiles(scratch.Folder).ToDictionary(Path.GetFileName, File.ReadAllBytes);
    });

    [TestMethod]
    public void Version73ReadsAsVersion5Does()
    {
        Recording recording = Reading.Of(Files.Value["workspace"]);
        Assert.AreEqual("ab:Emg c:Emg d:Emg run(1).force:Target run(2).force:Target", LayoutTests.Roles(recording));
        Assert.AreEqual(Reading.Of(Files.Value["version5"]).Describe(), recording.Describe());
        recording.Noted("Skipped: table (object), thin (sparse), z (complex or compound).");
    }

    [TestMethod]
    public void TheNewestStructuresReadToo() => Assert.AreEqual(
        Reading.Of(new MatBuilder().File(new MatBuilder().Matrix("emg", [.. MatBuilder.Wave(80).Chunk(40)])), new() { RateHz = 1000 })
            .Describe(),
        Reading.Of(HdfBuilder.Version73()).Describe());

    [TestMethod]
    public void OtherHdf5IsAWorkspace()
    {
        Assert.AreEqual(500, Reading.Of(Files.Value["plain"]).Signals[2].RateHz);
        Reading.Of(Files.Value["circle"]).Noted("(link)");
    }

    [TestMethod]
    [DataRow("soft", "soft links")]
    [DataRow("new soft", "soft links")]
    [DataRow("tree", "damaged")]
    [DataRow("hollow", "damaged")]
    [DataRow("bomb", "damaged")]
    [DataRow("heap size", "damaged")]
    [DataRow("chunk size", "damaged")]
    [DataRow("page size", "damaged")]
    [DataRow("heap table", "damaged")]
    [DataRow("scaled", "other than gzip")]
    [DataRow("sequence", "holds no")]
    [DataRow("huge", "would expand past")]
    [DataRow("link", "other files")]
    [DataRow("many links", "other files")]
    [DataRow("outside", "other files")]
    public void TrapsEndInAMessageAndCostLittle(string trap, string words)
    {
        byte[] bytes = Files.Value[trap];
        long before = GC.GetAllocatedBytesForCurrentThread();
        Reading.Refused(() => Reading.Of(bytes), words);
        Assert.IsLessThan(40_000_000, GC.GetAllocatedBytesForCurrentThread() - before);
    }

    [TestMethod]
    public void OpenSignalsSensorsGiveTheRoles()
    {
        Recording recording = Reading.Of(HdfBuilder.OpenSignals(0, 1, 2));
        Assert.AreEqual(
            "channel_1|Emg|counts|1000|10 11 10\nchannel_2|Target|counts|1000|20 21 20\nchannel_10|Other|counts|1000|30 31 30\n"
                + "nSeq|Counter||1000|0 1 2",
            recording.Describe());
        Assert.AreEqual(new StartTime(86_401.5, TimeBase.LocalDate), recording.Start);
    }

    [TestMethod]
    public void OpenSignalsCounterMayWrapOrStickButNotSkip()
    {
        Assert.IsEmpty(Reading.Of(HdfBuilder.OpenSignals(32766, 32767, 0, 1)).Notes);
        Assert.IsEmpty(Reading.Of(HdfBuilder.OpenSignals(65534, 65535, 65535, 65535)).Notes);
        Reading.Of(HdfBuilder.OpenSignals(1, 2, 3, 4, 5, 6, 7, 10)).Noted("lost");
    }
}
