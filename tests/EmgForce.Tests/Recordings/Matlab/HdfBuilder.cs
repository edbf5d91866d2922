using System.Text;
using PureHDF;
using PureHDF.Filters;

namespace EmgForce.Tests.Recordings.Matlab;

/// <summary>Small HDF5 files in the newest structures. <see cref="HdfTests"/> has h5py write the older ones that MATLAB uses.</summary>
internal static class HdfBuilder
{
    public static byte[] Version73()
    {
        byte[] bytes = Write(
            new H5File
            {
                ["emg"] = new H5Dataset(MatBuilder.Wave(80), chunks: [2, 16], fileDims: [2, 40])
                {
                    Attributes = { ["MATLAB_class"] = "double" },
                },
                ["fs"] = new H5Dataset(new double[,] { { 1000 } }),
            },
            new H5WriteOptions(UserBlockSize: 512, Filters: [DeflateFilter.Id]));
        Encoding.ASCII.GetBytes("MATLAB 7.3 MAT-file".PadRight(124) + "\0\u0002IM").CopyTo(bytes, 0);
        return bytes;
    }

    public static byte[] OpenSignals(params ushort[] counter)
    {
        H5Dataset Channel(string sensor, int level) =>
            new(Array.ConvertAll(counter, count => (ushort)(level + (count % 2)))) { Attributes = { ["sensor"] = sensor } };
        var device = new H5Group
        {
            ["raw"] = new H5Group
            {
                ["channel_10"] = Channel("ECG", 30),
                ["channel_1"] = Channel("EMG", 10),
                ["channel_2"] = Channel("FSR", 20),
                ["nSeq"] = counter,
            },
            Attributes = new() { ["sampling rate"] = 1000, ["date"] = "1970-1-2", ["time"] = "0:0:1.5" },
        };
        return Write(new H5File { ["00:07:80:00:00:01"] = device }, new H5WriteOptions());
    }

    private static byte[] Write(H5File file, H5WriteOptions options)
    {
        using var scratch = new Support.Scratch();
        file.Write(scratch["built.h5"], options);
        return File.ReadAllBytes(scratch["built.h5"]);
    }
}
