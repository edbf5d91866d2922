using EmgForce.Dsp;
using EmgForce.Training.Fitting;

namespace EmgForce.Tests.Native;

[TestClass]
public sealed class RefusalTests
{
    private static readonly Feature[] Features =
        [new(SumKind.Length, TimeScale.Window, 3, Transform.Log), .. FeatureSets.LogEnvelope(new HopTiming(0.025, false))];

    private readonly CoreScript _script = new();

    [TestMethod]
    public void ABadSignalPlanLeavesTheRunningOneAlone()
    {
        var signal = new CoreSignal(_script, CoreSignal.FullPlan(16, 1));
        byte[] frame = signal.Frame(channel => channel);
        _script.Refuse(CoreCall.Push, [frame, new int[1]], CoreScript.BadLength);
        _script.Add(CoreCall.Take, signal.TakeArrays, 0);
        signal.Start();
        signal.Push(frame);
        (int At, int Value)[] faults =
        [
            (0, 0), (0, 201), (1, 0), (1, 17), (3, 57), (4, -1), (4, 49), (5, -2), (5, 49), (6, 0), (6, 9), (8, 1),
            (8, SignalPlan.MaxSections + 1),
            (9, (int)SectionKind.Notch), (12, (int)SectionKind.HighPass), (15, (int)SectionKind.Difference), (15, 4), (27, 2), (57, 52),
        ];
        int[] counted = [0, 1, 3, 4, 5, 6, 8, 9, 10, 11, 13, 14, 27];
        foreach ((int at, int value) in faults.Concat(counted.SelectMany(at => new[] { (at, int.MinValue), (at, int.MaxValue) })))
        {
            _script.Refuse(CoreCall.Start, With([signal.Words], 0, at, value), CoreScript.BadPlan);
        }

        _script.Refuse(CoreCall.Start, [new int[3]], CoreScript.BadLength);
        RefuseShort(CoreCall.Start, [signal.Words], 0);
        RefuseShort(CoreCall.Push, [frame, new int[1]], 0);
        RefuseShort(CoreCall.Take, signal.TakeArrays, 0, 1, 2);
        signal.Take([frame], afterGap: true);
        _script.Run();
    }

    [TestMethod]
    public void ASectionIsAcceptedExactlyIfItIsBounded()
    {
        var random = new Random(4);
        for (int round = 0; round < 3000; round++)
        {
            var kind = (SectionKind)random.Next(3);
            FilterSection near = CoreModel.RandomSection(random, kind);
            int Moved(int value) => value + (random.Next(-FilterSection.One, FilterSection.One) >> random.Next(20));
            var section = new FilterSection(kind, Moved(near.A1), Moved(near.A2));
            _script.Add(CoreCall.Section, [new long[4], new long[1], new[] { (int)kind, section.A1, section.A2, 1 }],
                section.IsBounded() ? 0 : CoreScript.BadPlan);
        }

        _script.Run();
    }

    [TestMethod]
    public void FeaturesCheckTheirPlanAndSurviveAnyValues()
    {
        Array[] arrays = CoreModel.FeatureArrays(Features, new HopSums(2), CoreModel.Unscaled(4));
        arrays[1] = new long[10];
        RefuseShort(CoreCall.Features, arrays, 0, 1, 2, 3, 4, 5);
        foreach ((int at, int value) in new[] { (0, 0), (0, 17), (1, -1), (2, 5), (2, -1), (3, 3), (4, 0), (4, 256), (5, 3), (8, -1),
            (14, -1), (15, 8) })
        {
            _script.Refuse(CoreCall.Features, With(arrays, 0, at, value), CoreScript.BadPlan);
        }

        _script.Refuse(CoreCall.Features, With(arrays, 0, 15, int.MaxValue), CoreScript.BadLength);
        _script.Refuse(CoreCall.Features, With(arrays, 2, 0, 5L), CoreScript.BadPlan);
        _script.Refuse(CoreCall.Features, With(arrays, 2, 0, -1L), CoreScript.BadPlan);
        var random = new Random(5);
        for (int round = 0; round < 100; round++)
        {
            long[] extremes = [long.MinValue, long.MaxValue, -1], state = random.GetItems(extremes, arrays[2].Length);
            state[0] = state[9] = 0;
            int[] plan = [.. (int[])arrays[0]], numbers = random.GetItems([int.MinValue, int.MaxValue], 4);
            (plan[3], plan[5]) = (round % 2, round % 3);
            _script.Add(CoreCall.Features, [plan, random.GetItems(extremes, 10), state, numbers, numbers, new int[4]]);
        }

        _script.Run();
    }

    [TestMethod]
    public void LayersAndMessagesCheckEveryLength()
    {
        Array[] layer = [new short[15], new int[3], new int[5], new int[3], new[] { 0, 0, 0, 1 }];
        RefuseShort(CoreCall.Layer, layer, 0, 1, 2, 3);
        _script.Refuse(CoreCall.Layer, [layer[0], Array.Empty<int>(), .. layer[2..]], CoreScript.BadLength);
        _script.Refuse(CoreCall.Layer, [new short[257], new int[1], new int[257], .. layer[3..]], CoreScript.BadLength);
        foreach ((int array, int at, int value) in new[] { (4, 0, -1), (4, 0, 31), (4, 2, 2), (2, 4, 32_768) })
        {
            _script.Refuse(CoreCall.Layer, With(layer, array, at, value), CoreScript.BadPlan);
        }

        Array[] samples = With([new byte[40], new byte[12], new[] { 2, 0, 1000 }], 0, 17, (byte)6);
        RefuseShort(CoreCall.SendSamples, samples, 0, 1);
        _script.Refuse(CoreCall.SendSamples, With(samples, 0, 17, (byte)0), CoreScript.BadLength);
        foreach (int count in new[] { int.MinValue, -1, int.MaxValue })
        {
            _script.Refuse(CoreCall.SendSamples, With(samples, 2, 0, count), CoreScript.BadLength);
            _script.Refuse(CoreCall.Send, [new byte[9], new[] { count, 1000 }], CoreScript.BadLength);
        }

        _script.Add(CoreCall.Drain, [new byte[100]], 0);
        _script.Run();
    }

    private static Array[] With(Array[] arrays, int array, int at, object value)
    {
        Array[] changed = [.. arrays.Select(original => (Array)original.Clone())];
        changed[array].SetValue(value, at);
        return changed;
    }

    private void RefuseShort(CoreCall call, Array[] arrays, params int[] which)
    {
        foreach (int index in which)
        {
            Array[] changed = [.. arrays];
            changed[index] = Array.CreateInstanceFromArrayType(arrays[index].GetType(), arrays[index].Length - 1);
            Array.Copy(arrays[index], changed[index], changed[index].Length);
            _script.Refuse(call, changed, CoreScript.BadLength);
        }
    }
}
