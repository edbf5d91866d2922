// The server's documents, which docs/reference/page-api.md describes, and what a step gives to main.js.
interface Repetition {
  id: number; round: number; motion: string; direction: number; peak: number; posture: string | null; label: string;
  status: "waiting" | "recording" | "good" | "poor"; problem: string | null;
}

interface State {
  revision: number;
  simulated: boolean;
  busy: string | null;
  progress: { fraction: number | null; text: string } | null;
  error: string | null;
  stopWarning: string | null;
  wearer: { name: string; folder: string } | null;
  wearers: string[];
  link: {
    status: "connected" | "disconnected" | "isolation" | "lost"; port: string | null; ports: string[]; question: string | null;
  };
  board: {
    name: string; channels: number; rateHz: number; state: string; stopped: boolean; troubles: string[];
    latches: { name: string; number: number; text: string; cure: string }[];
    stoppedBy: "nobody" | "operator" | "lapsedTrial" | "program"; pause: string | null; pauseCure: string | null;
    onTrial: boolean; hasModel: boolean; oldFirmware: boolean;
  } | null;
  selfTest: { step: string; verdict: "pass" | "fail" | "skipped"; expected: string; actual: string; cause: string }[];
  electrodes: { number: number; good: boolean; text: string; cure: string }[];
  choices: { motions: string[]; postures: string[] };
  session: { forcePort: string | null; secondsLeft: number; canTrain: boolean; repetitions: Repetition[] } | null;
  still: { status: "waiting" | "recording" | "recorded"; instruction: string } | null;
  model: {
    speed: number; deadBand: number; stale: boolean; notes: string[];
    scores: { dof: string; r2: number | null; word: "good" | "fair" | "poor" | "untested" }[];
    confusions: { text: string; advice: string }[];
  } | null;
  trying: boolean;
  reach: { completionRate: number; throughput: number; pathEfficiency: number; overshoots: number } | null;
  deployment: { deployed: boolean; canUndo: boolean };
}

interface Cue {
  repetition: number; phase: "countdown" | "rise" | "hold" | "fall" | "rest";
  timeS: number; seconds: number; onsetS: number; rampS: number; holdS: number; level: number; force: number | null;
}

interface Reach {
  number: number; of: number; dofs: string[]; cursor: number[]; target: number[] | null;
  radius: number; dwell: number; secondsLeft: number;
}

interface Live {
  traces?: { pointsPerS: number; min: number[][]; max: number[][] } | null;
  spectrum?: { binHz: number; db: number[][] } | null;
  cue?: Cue | null;
  hand?: { dof: string; position: number }[] | null;
  reach?: Reach | null;
}

/** The one next thing to do. */
interface Next { label: string; hint: string; run: () => unknown }

interface Step {
  name: string;
  isDone(state: State): boolean;
  render(state: State): void;
  next(state: State): Next;
  /** Takes every live event, shown or not. */
  receive?(live: Live): void;
  /** Paints the canvases of the step that is shown. */
  draw?(state: State, live: Live): void;
}
