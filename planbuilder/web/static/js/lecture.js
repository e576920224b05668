// The start of the exported animation, whose data is in the file itself.

import { motion } from "./motion.js";
import { locale } from "./words.js";

const { film, language, words } = JSON.parse(document.getElementById("data").textContent);
Object.assign(locale, { language, words });

const animation = motion();
document.body.append(animation.node);
animation.load(film, true);
animation.play(!matchMedia("(prefers-reduced-motion: reduce)").matches);
