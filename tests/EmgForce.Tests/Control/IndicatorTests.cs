using EmgForce.Control;
using EmgForce.Control.Panel;
using EmgForce.Control.Safety;
using EmgForce.Devices.Buses;

namespace EmgForce.Tests.Control;

[TestClass]
public sealed class IndicatorTests
{
    [TestMethod]
    [DataRow((int)HoldReason.Interference, "..##..########################")]
    [DataRow((int)HoldReason.Noise, "..##..##..####################")]
    [DataRow((int)HoldReason.UnfamiliarActivity, "..##..##..##..################")]
    [DataRow((int)HoldReason.Clench, "..##..##..##..##..############")]
    [DataRow((int)HoldReason.CuffMoved, "..##..##..##..##..##..########")]
    public void APauseWinksItsReasonOnlyOnceItHasLastedTwoSeconds(int reason, string cycle)
    {
        var status = new DeviceStatus { State = DeviceState.Active };
        var led = new Lamp();
        var indicator = new Indicator(led, null, status);
        string Show(HoldReason hold, int beats)
        {
            status.Hold = hold;
            return string.Concat(Enumerable.Range(0, beats).Select(_ =>
            {
                indicator.Beat();
                return led.IsLit ? '#' : '.';
            }));
        }

        Assert.AreEqual(new string('#', 20), Show((HoldReason)reason, 19) + Show(HoldReason.None, 1));
        Assert.AreEqual(new string('#', 20) + cycle + cycle + ".", Show((HoldReason)reason, 81));
        Assert.AreEqual("#####", Show(HoldReason.None, 5));
    }

    private sealed class Lamp : IOutputPin
    {
        public bool IsLit { get; private set; }

        public void Write(bool high) => IsLit = high;
    }
}
