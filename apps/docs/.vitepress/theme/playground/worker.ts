import { serve } from "../serve";
import { compute } from "./compute";

serve(compute);
