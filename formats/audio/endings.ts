/** Within a folder, these are tried whatever they hold, so that a broken recording is reported and not passed over. */
export const MEDIA_ENDING =
  /\.(wave?|bwf|rf64|w64|aif[fc]?|flac|mp[234]|og[gav]|opus|m4[abv]|aac|web[ma]|mk[av]|mov|avi|wm[av]|caf|au|amr|ape|wv|e?ac3|mpe?g|m2?ts|m2t|vob|mxf|asf|flv|3g[p2])$/i;
