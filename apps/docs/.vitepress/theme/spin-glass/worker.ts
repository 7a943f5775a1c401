import { serve } from "../serve";
import { sampleOf } from "./sample";

serve(sampleOf);
