using EmgForce.Boards;
using EmgForce.Devices.Actuators;
using EmgForce.Simulation.Board;

namespace EmgForce.Tests.Boards;

[TestClass]
public sealed class BoardCheckTests
{
    private const string DevKit = "devkit-servo", S3 = "s3-dynamixel", Fast = "s3-accelerated", Pi = "raspberry-pi";
    private const string Mixed = "s3-hand-wrist", Srb1 = "cerelog-srb1";
    private const string WristDofs = "'dofs':[{'name':'wrist','mode':'velocity','travel_ms':900,'joints':[{'min':-9,'neutral':0,'max':9,";
    private const string Joint = "limb.dofs.0.joints.0";
    private const string I2cImu = "imu={'kind':'mpu6886','i2c':{'bus':1,'sda':13,'scl':14},'address':'0x68'}";

    [TestMethod]
    [DataRow(DevKit, "panel.led=25", "GPIO 25 is given to flexion servo and LED")]
    [DataRow(DevKit, "imu.spi.sclk=18", "GPIO 18 is given to ADS1299 SCLK and IMU SCLK")]
    [DataRow(DevKit, "link.rx=17", "GPIO 17 is given to TX to the link and RX from the link")]
    [DataRow(DevKit, "panel.led=24", "GPIO 24 (LED) does not exist on the esp32")]
    [DataRow(S3, "panel.led=49", "GPIO 49 (LED) does not exist on the esp32-s3")]
    [DataRow(DevKit, "front_end.reset=6", "GPIO 6 (ADS1299 RESET) is wired to the esp32's flash")]
    [DataRow(S3, "front_end.drdy=32", "GPIO 32 (ADS1299 DRDY) is wired to the esp32-s3's flash")]
    [DataRow(Fast, "panel.led=35", "GPIO 35 (LED) is wired to the PSRAM")]
    [DataRow(
        DevKit, "processor='esp32-psram'; nanoff_target='ESP32_PSRAM_REV3'; panel.buzzer", "GPIO 17 (TX to the link) is wired")]
    [DataRow(DevKit, "link.tx=1", "GPIO 1 (TX to the link) belongs to the console")]
    [DataRow(S3, "panel.led=19", "GPIO 19 (LED) belongs to the console")]
    [DataRow(DevKit, Joint + ".pin=37", "GPIO 37 (flexion servo) is input-only")]
    [DataRow(DevKit, "panel.stop=37", "GPIO 37 (stop switch) has no pull-up")]
    [DataRow(DevKit, "panel.battery.pin=12", "GPIO 12 (battery divider) is not on ADC1")]
    [DataRow(DevKit, "panel.battery.pin=34; front_end.drdy=36", "GPIO 36 (ADS1299 DRDY) dips low")]
    [DataRow(DevKit, "panel.battery.warn_mv=6600", "with no warning")]
    [DataRow(DevKit, "panel.battery.mv_per_volt=2000", "GPIO 36 (battery divider) would see 3500 mV")]
    [DataRow(DevKit, "imu.spi={'bus':1,'sclk':18,'mosi':23,'miso':19}", "SCLK (GPIO 18) clears DRDY")]
    [DataRow(DevKit, "imu.kind='mpu6050'", "The MPU6050 has no SPI")]
    [DataRow(DevKit, "imu.spi.bus=0", "The IMU is on SPI bus 0")]
    [DataRow(DevKit, "link.uart=1", "(COM1), which belongs to the debugger")]
    [DataRow(S3, "limb.uart.uart=4", "(COM4), which nanoFramework lacks")]
    [DataRow(S3, "limb.uart.uart=2", "UART 2 is given to the link and the limb")]
    [DataRow(Pi, "imu.i2c.sda=4", "I2C1 SDA is on GPIO 4 (IMU SDA) and on GPIO 2 (PCA9685 SDA)")]
    [DataRow(Pi, "limb.address='0x68'", "Address 0x68 on I2C bus 1 is given to the IMU and the PCA9685")]
    [DataRow(Pi, "limb.address=40", "limb.address is 0x28")]
    [DataRow(Pi, "imu.address=68", "imu.address is 0x44")]
    [DataRow(Pi, "link.uart=2", "UART 2, which has no device")]
    [DataRow(Pi, "panel.battery={'pin':4,'mv_per_volt':4000,'warn_mv':7000,'stop_mv':6600}", "has no ADC")]
    [DataRow(Pi, "linux.pwms=[{'pin':12,'chip':0,'channel':0},{'pin':13,'chip':0,'channel':0}]", "channel 0, is listed twice")]
    [DataRow(DevKit, "front_end.rate_hz=500", "cannot keep up with 8 channels at 500 SPS")]
    [DataRow(DevKit, "front_end.rate_hz=1000; front_end.channels=2", "cannot keep up with 2 channels at 1000 SPS")]
    [DataRow(DevKit, "front_end.rate_hz=200", "rate_hz is 200")]
    [DataRow(DevKit, "front_end.mains_hz=55", "Make it 50 or 60")]
    [DataRow(Fast, "front_end.cs=[10]", "16 channels need two ADS1299s")]
    [DataRow(Fast, "front_end.daisy_chained=true", "not GPIO 10 and 48")]
    [DataRow(Fast, "link.baud=921600", "needs 1610000. Raise it to 2000000")]
    [DataRow(DevKit, "link.baud=57600", "Raise it to 115200")]
    [DataRow(DevKit, Joint + ".max=2600", "flexion, 1000 to 2600, are past the actuator's. Keep within 500 to 2500")]
    [DataRow(DevKit, Joint + ".neutral=900", "rising order")]
    [DataRow("ability-hand", Joint + ".max=30", "Keep within -100 to 0 degrees")]
    [DataRow("ability-hand", "limb.uart.baud=9600", "too slow")]
    [DataRow(S3, "limb.uart.baud=460800", "one of 57600")]
    [DataRow(S3, Joint + ".id=4", "Dynamixel ID 4 is given to flexion and grasp joint 2")]
    [DataRow(S3, "limb.dofs.0.name='Rotation'", "2 DoF are named Rotation")]
    [DataRow(S3, Joint + ".min=-1400", "-1400 to 2731, are a turn or more apart")]
    [DataRow("s3-feetech", Joint + ".min=-10", "Keep within 0 to 4095 ticks")]
    [DataRow("s3-feetech", "limb.uart.baud=57600", "one of 115200")]
    [DataRow("s3-feetech", "limb.grip_current_ma=400", "limb.grip_current_ma is not a known key")]
    [DataRow(Mixed, "limb.second.dofs.0.joints.0.pin=41", "GPIO 41 is given to RX from the Ability Hand and rotation servo")]
    [DataRow(Mixed, "limb.second.dofs.0.joints.0.min=90", "Keep within 500 to 2500")]
    [DataRow(Mixed, "limb.second.dofs.0.name='Grasp'", "2 DoF are named")]
    [DataRow(Mixed, "limb.second.kind='stepper'; limb.grip='rotation'", "limb.second.kind is")]
    [DataRow(Mixed, "limb.second.grip='rotation'", "limb.second.grip is not a known key")]
    [DataRow(Mixed, "limb.grip='rotation'; limb.grip_current_ma=300", "cannot limit its current")]
    [DataRow(Mixed, "limb.second={'kind':'dynamixel','uart':{'uart':3,'tx':8,'rx':42,'baud':57600}," + WristDofs + "'id':1}]}]}", "both")]
    [DataRow("s3-servo", "limb.second={'kind':'h-bridge'," + WristDofs + "'in1':8,'in2':38}]}]}", "share timers")]
    [DataRow("s3-hbridge", "limb.second={'kind':'h-bridge'," + WristDofs + "'in1':48,'in2':38}]}]}", "same kind")]
    [DataRow(Fast, "limb.second={'kind':'h-bridge'," + WristDofs + "'in1':3,'in2':38}]}]}", "7 DoF together")]
    [DataRow(Srb1, "front_end.channels=8", "Make it 3")]
    [DataRow(Srb1, "front_end.srb1_pairs.1.plus=2", "Input 2 is in front_end.srb1_pairs 2 times")]
    [DataRow(Srb1, "front_end.srb1_pairs.1.plus=9", "srb1_pairs[1].plus is 9")]
    [DataRow(Srb1, "front_end.srb1_pairs=[]", "1 to 4 entries")]
    [DataRow(Srb1, "front_end.daisy_chained=true", "works with one ADS1299")]
    [DataRow(Srb1, "front_end.rate_hz=500", "cannot form 3 pairs at 500 SPS")]
    [DataRow(Srb1, "profile='accelerated'", "The accelerator cannot form")]
    [DataRow(S3, "limb.grip", "limits no DoF")]
    [DataRow("s3-hbridge", "panel.enable", "H-bridge on GPIO 40 would keep driving")]
    [DataRow("s3-hbridge", "panel.heartbeat", "H-bridge on GPIO 40 would keep driving")]
    [DataRow("s3-hbridge", "limb.dofs.0.mode='position'", "knows no position")]
    [DataRow("s3-hbridge", Joint + ".neutral=10", "must rest at 0")]
    [DataRow(DevKit, "version=2", "newer than the 1")]
    [DataRow(DevKit, "panel.buton=12", "panel.buton is not a known key. The keys here are button,")]
    [DataRow(DevKit, "link.isolated", "link.isolated is missing")]
    [DataRow(DevKit, "link.isolated='yes'", "link.isolated is \"yes\". Make it true or false")]
    [DataRow(DevKit, "limb.kind='stepper'", "one of servo, pca9685, h-bridge, dynamixel, ability-hand")]
    [DataRow(DevKit, "limb.grip='fist'", "the name of a DoF: flexion, rotation, grasp")]
    [DataRow(DevKit, "nanoff_target='ESP32_S3_QUAD'", "one of ESP32_REV0")]
    [DataRow(DevKit, "name='../up'", "letters, digits")]
    [DataRow(DevKit, Joint + ".pin=2.5", "limb.dofs[0].joints[0].pin is 2.5")]
    public void OneMistakeGivesOneMessageThatNamesIt(string board, string changes, string expected)
    {
        IReadOnlyList<string> problems = Edited.Problems(board, changes);

        Assert.HasCount(1, problems, string.Join('\n', problems));
        Assert.Contains(expected, problems[0]);
    }

    [TestMethod]
    [DataRow(S3, "panel.led=35")]
    [DataRow(Fast, "front_end.cs=[10]; front_end.daisy_chained=true")]
    [DataRow(DevKit, "link.baud=115200; panel.led=null; limb.dofs.0.mode='Position'")]
    [DataRow(DevKit, "imu; limb; panel")]
    public void ItsNeighboursAreAccepted(string board, string changes) => Assert.IsEmpty(Edited.Board(board, changes).Warnings);

    [TestMethod]
    [DataRow("panel.led=12", "GPIO 12 (LED) is a strapping pin")]
    [DataRow("strapping_checked=[2,15]", "GPIO 5 (ADS1299 CS) is a strapping pin")]
    [DataRow("panel.button", "cannot open the grip")]
    [DataRow("nanoff_target='ESP32_REV3'", "160 MHz")]
    [DataRow(I2cImu, "Prefer SPI")]
    public void ARiskIsOnlyAWarning(string changes, string expected) =>
        Assert.Contains(expected, Edited.Board(DevKit, changes).Warnings.Single());

    [TestMethod]
    public void ANinthPwmOutputIsRefused()
    {
        string joints = string.Join(
            ',', Enumerable.Range(33, 3).Select(pin => $"{{'in1':{pin},'in2':{pin + 3},'min':-9,'neutral':0,'max':9}}"));

        Assert.IsEmpty(Edited.Board("s3-hbridge", $"limb.dofs.0.joints=[{joints}]").Warnings);
        IReadOnlyList<string> problems = Edited.Problems(
            "s3-hbridge", $"limb.dofs.0.joints=[{joints},{{'in1':40,'in2':41,'min':-9,'neutral':0,'max':9}}]");
        Assert.Contains("GPIO 42 (grasp bridge IN1) is past the 8 PWM outputs", problems[0]);
    }

    [TestMethod]
    [DataRow(Fast, "limb.uart.baud=57600")]
    [DataRow(Fast, "limb.uart.baud=115200")]
    [DataRow(Fast, "limb.uart.baud=4000000")]
    [DataRow("ability-hand", "limb.uart.baud=115200")]
    [DataRow(DevKit, I2cImu)]
    [DataRow(S3, "limb.second={'kind':'h-bridge'," + WristDofs + "'in1':48,'in2':38}]}]}")]
    [DataRow(S3, Joint + ".min=-600")]
    [DataRow(Fast, "limb.kind='feetech'; limb.grip_current_ma")]
    [DataRow(Pi, "imu.kind='mpu6050'")]
    [DataRow(Pi, "imu.kind='icm42688'")]
    [DataRow(Pi, "limb.dofs.0.mode='position'")]
    public void WhatPassesTheChecksAlsoRuns(string name, string changes)
    {
        var board = new SimulatedBoard(Edited.Board(name, changes).Setup);

        board.RunUntil(() => board.Device.Limb.Health != LimbHealth.Starting, mostSeconds: 5);
        board.Run(1);

        Assert.AreEqual(LimbHealth.Good, board.Device.Limb.Health);
        Assert.AreEqual(0, board.Device.Status.Faults);
        Assert.IsEmpty(board.Limb.Violations);
    }

    [TestMethod]
    public void MoreThanSixteenDynamixelsAreRefused()
    {
        static string Six(int dof) => $"limb.dofs.{dof}.joints=["
            + string.Join(',', Enumerable.Range(10 * dof + 9, 6).Select(id => $"{{'id':{id},'min':0,'neutral':1,'max':9}}")) + "]";

        Assert.IsEmpty(Edited.Board(Fast, $"{Six(0)}; {Six(1)}").Warnings);
        Assert.Contains("21 Dynamixels", Edited.Problems(Fast, $"{Six(0)}; {Six(1)}; {Six(2)}").Single());
    }

    [TestMethod]
    public void AllProblemsComeAtOnce()
    {
        Assert.HasCount(5, Edited.Problems(DevKit, $"panel.led=6; link.uart=1; link.baud=9600; {Joint}.min=0; colour='red'"));
        Assert.HasCount(3, Edited.Problems(DevKit, "front_end.drdy; profile=1; imu.cs='five'"));
    }

    [TestMethod]
    public void OnlyTheCerelogWarns() => Assert.AreEqual(
        "cerelog-esp-eeg cerelog-srb1", string.Join(' ', BoardCatalog.Names.Where(name => BoardCatalog.Load(name).Warnings.Count > 0)));
}
