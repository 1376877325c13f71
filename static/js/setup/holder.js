// Looks up the ISIL and proposes the institution's name, but never over one that was typed.
import { csrfHeaders } from "../site.js";

const holder = document.getElementById("holder");
const { isil, name, code } = holder.closest("form").elements;
let proposed = name.defaultValue;

isil.addEventListener("change", async () => {
  const asked = isil.value;
  const body = new URLSearchParams({ isil: asked, code: code?.value ?? "" });
  const response = await fetch(holder.dataset.lookup, { method: "POST", headers: csrfHeaders(), body }).catch(() => null);
  if (!response?.ok) return;
  const answer = await response.json();
  if (isil.value !== asked) return;
  holder.querySelector("[role=status]").textContent = answer.message;
  if (answer.name && ["", proposed].includes(name.value)) {
    name.value = proposed = answer.name;
    if (document.activeElement === name) name.select();
  }
});
