import { library } from "@ltlt/config/tsup";

export default library();
