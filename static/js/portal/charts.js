// Where the network is wider than the screen, it starts at its middle, and its table is opened too.
const picture = document.querySelector(".picture:has(> .network)");
if (picture && picture.scrollWidth > picture.clientWidth) {
  picture.scrollLeft = (picture.scrollWidth - picture.clientWidth) / 2;
  picture.parentElement.querySelector("details").open = true;
}
