import { serve } from "../serve";
import { tilingsOf } from "./tilings";

serve(tilingsOf);
