// One finger that is drawn sideways across an element.
const LEAST_WAY = 50;

/** `turn` gets 1 for a swipe to the left, and -1 for one to the right. */
export function onSwipe(element, turn) {
  let start = null;
  const begin = ({ touches, target }) => {
    const isEnlarged = visualViewport.scale > 1.01; // then the finger moves the window
    start = touches.length === 1 && !isEnlarged && !target.closest("audio, video") ? touches[0] : null;
  };
  element.addEventListener("touchstart", begin, { capture: true, passive: true });
  element.addEventListener("touchend", ({ changedTouches: [end] }) => {
    if (!start) return;
    const [across, down] = [start.clientX - end.clientX, start.clientY - end.clientY];
    start = null;
    if (Math.abs(across) > Math.max(LEAST_WAY, 2 * Math.abs(down))) turn(Math.sign(across));
  });
}
