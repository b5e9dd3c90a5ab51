import { catalogNameFunctions } from "./catalog-names.js";
import { accessFunctions } from "./collections/access.js";
import { arrayFunctions } from "./collections/arrays.js";
import { constructorFunctions } from "./collections/construct.js";
import { higherOrderFunctions } from "./collections/higher-order.js";
import { mapFunctions } from "./collections/maps.js";
import { sequenceFunction } from "./collections/sequence.js";
import { setFunctions } from "./collections/sets.js";
import { shuffleFunction } from "./collections/shuffle.js";
import type { FunctionDefinition } from "./definition.js";
import { hashFunctions } from "./hashes/functions.js";
import { jsonFunctions } from "./json/functions.js";
import { regexFunctions } from "./regex/functions.js";
import { csvFunctions } from "./strings/csv.js";
import { encodingFunctions } from "./strings/encodings.js";
import { formatNumberFunction } from "./strings/format-number.js";
import { joinFunctions } from "./strings/join.js";
import { letterFunctions } from "./strings/letters.js";
import { likeFunctions } from "./strings/like.js";
import { partFunctions } from "./strings/parts.js";
import { printfFunction } from "./strings/printf.js";
import { searchFunctions } from "./strings/search.js";
import { urlFunctions } from "./strings/url.js";
import { arithmeticFunctions } from "./time/arithmetic.js";
import { conversionFunctions } from "./time/conversions.js";
import { fieldFunctions } from "./time/fields.js";
import { makeFunctions } from "./time/make.js";
import { shiftFunctions } from "./time/shifts.js";

/**
 * The functions of dates, strings, regular expressions, collections, JSON and hashes. They are listed only when asked
 * for: some of their modules import the registry, and so may not have loaded when this one does.
 */
export const textFunctions: Iterable<FunctionDefinition> = {
  [Symbol.iterator]: () =>
    [
      letterFunctions,
      partFunctions,
      searchFunctions,
      joinFunctions,
      likeFunctions,
      regexFunctions,
      printfFunction,
      formatNumberFunction,
      encodingFunctions,
      urlFunctions,
      csvFunctions,
      jsonFunctions,
      hashFunctions,
      catalogNameFunctions,
      fieldFunctions,
      shiftFunctions,
      conversionFunctions,
      makeFunctions,
      arithmeticFunctions,
      constructorFunctions,
      accessFunctions,
      arrayFunctions,
      setFunctions,
      sequenceFunction,
      shuffleFunction,
      mapFunctions,
      higherOrderFunctions,
    ]
      .flat()
      .values(),
};
