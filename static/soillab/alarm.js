// The timer's sounds. They are booked ahead on the audio clock, which keeps time while a hidden tab's timers do not.

const BOOK_AHEAD = 120;
const NEAR_ENOUGH = 1;

export class Alarm {
  #audio = new AudioContext();
  #booked = new Map(); // key: {at, tone}

  constructor() {
    // A browser stays silent until the user has touched the page.
    for (const gesture of ["pointerup", "keydown"]) addEventListener(gesture, () => this.#audio.resume(), { capture: true });
  }

  get silent() {
    return this.#audio.state !== "running";
  }

  /** `sounds` are all that should come, as {key, at, beeps}, in seconds. Each key sounds once. */
  book(sounds, now) {
    if (this.silent) return;
    const wanted = new Map(sounds.map((sound) => [sound.key, sound]));
    for (const [key, { at, tone }] of this.#booked) {
      const stands = wanted.has(key) && (at <= now || Math.abs(wanted.get(key).at - at) < NEAR_ENOUGH);
      if (stands) continue;
      if (at > now) tone.disconnect();
      this.#booked.delete(key);
    }
    for (const { key, at, beeps } of sounds) {
      if (this.#booked.has(key) || at > now + BOOK_AHEAD) continue;
      this.#booked.set(key, { at, tone: this.beep(beeps, Math.max(at - now, 0)) });
    }
  }

  beep(count, delay = 0) {
    const start = this.#audio.currentTime + delay;
    const tone = new OscillatorNode(this.#audio, { type: "triangle", frequency: count > 1 ? 1320 : 880 });
    const volume = new GainNode(this.#audio, { gain: 0 });
    for (let beep = 0; beep < count; beep++) {
      volume.gain.setTargetAtTime(0.8, start + beep * 0.3, 0.005);
      volume.gain.setTargetAtTime(0, start + beep * 0.3 + 0.18, 0.005);
    }
    tone.connect(volume).connect(this.#audio.destination);
    tone.start(start);
    tone.stop(start + count * 0.3);
    return tone;
  }
}
