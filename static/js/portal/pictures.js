// Where the network is wider than the screen, its table is opened too.
const picture = document.querySelector(".picture:has(> .network)");
if (picture && picture.scrollWidth > picture.clientWidth) picture.parentElement.querySelector("details").open = true;
