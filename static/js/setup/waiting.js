// A form whose answer takes minutes says so, and cannot be sent twice.
const form = document.getElementById("slow-form");

function setWaiting(isWaiting) {
  form.querySelector("button").disabled = isWaiting;
  document.getElementById("waiting").hidden = !isWaiting;
}

form.addEventListener("submit", () => setWaiting(true));
window.addEventListener("pageshow", () => setWaiting(false));
