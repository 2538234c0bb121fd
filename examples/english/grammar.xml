<?xml version='1.0' encoding='UTF-8'?>
<grammar>
  <entry name="n0V_0">
    <family>n0V</family>
    <trace>
      <class>n0V</class>
    </trace>
    <tree id="n0V_0">
      <node type="std">
        <narg>
          <fs>
            <f name="cat"><sym value="s"/></f>
          </fs>
        </narg>
        <node type="subst" name="Subj">
          <narg>
            <fs>
              <f name="cat"><sym value="np"/></f>
              <f name="top">
                <fs>
                  <f name="num"><sym varname="@N"/></f>
                  <f name="case"><sym value="nom"/></f>
                </fs>
              </f>
            </fs>
          </narg>
        </node>
        <node type="std">
          <narg>
            <fs>
              <f name="cat"><sym value="vp"/></f>
              <f name="top">
                <fs>
                  <f name="num"><sym varname="@N"/></f>
                </fs>
              </f>
              <f name="bot">
                <fs>
                  <f name="num"><sym varname="@M"/></f>
                </fs>
              </f>
            </fs>
          </narg>
          <node type="anchor">
            <narg>
              <fs>
                <f name="cat"><sym value="v"/></f>
                <f name="top">
                  <fs>
                    <f name="num"><sym varname="@M"/></f>
                  </fs>
                </f>
              </fs>
            </narg>
          </node>
        </node>
      </node>
    </tree>
    <interface>
      <fs/>
    </interface>
  </entry>
  <entry name="n0Vn1_1">
    <family>n0Vn1</family>
    <trace>
      <class>n0Vn1</class>
    </trace>
    <tree id="n0Vn1_1">
      <node type="std">
        <narg>
          <fs>
            <f name="cat"><sym value="s"/></f>
          </fs>
        </narg>
        <node type="subst" name="Subj">
          <narg>
            <fs>
              <f name="cat"><sym value="np"/></f>
              <f name="top">
                <fs>
                  <f name="num"><sym varname="@N"/></f>
                  <f name="case"><sym value="nom"/></f>
                </fs>
              </f>
            </fs>
          </narg>
        </node>
        <node type="std">
          <narg>
            <fs>
              <f name="cat"><sym value="vp"/></f>
              <f name="top">
                <fs>
                  <f name="num"><sym varname="@N"/></f>
                </fs>
              </f>
              <f name="bot">
                <fs>
                  <f name="num"><sym varname="@M"/></f>
                </fs>
              </f>
            </fs>
          </narg>
          <node type="anchor">
            <narg>
              <fs>
                <f name="cat"><sym value="v"/></f>
                <f name="top">
                  <fs>
                    <f name="num"><sym varname="@M"/></f>
                  </fs>
                </f>
              </fs>
            </narg>
          </node>
          <node type="subst" name="Obj">
            <narg>
              <fs>
                <f name="cat"><sym value="np"/></f>
                <f name="top">
                  <fs>
                    <f name="case"><sym value="acc"/></f>
                  </fs>
                </f>
              </fs>
            </narg>
          </node>
        </node>
      </node>
    </tree>
    <interface>
      <fs/>
    </interface>
  </entry>
  <entry name="name_2">
    <family>name</family>
    <trace>
      <class>name</class>
    </trace>
    <tree id="name_2">
      <node type="std">
        <narg>
          <fs>
            <f name="cat"><sym value="np"/></f>
            <f name="bot">
              <fs>
                <f name="num"><sym varname="@N"/></f>
              </fs>
            </f>
          </fs>
        </narg>
        <node type="anchor">
          <narg>
            <fs>
              <f name="cat"><sym value="pn"/></f>
              <f name="top">
                <fs>
                  <f name="num"><sym varname="@N"/></f>
                </fs>
              </f>
            </fs>
          </narg>
        </node>
      </node>
    </tree>
    <interface>
      <fs/>
    </interface>
  </entry>
  <entry name="pronoun_3">
    <family>pronoun</family>
    <trace>
      <class>pronoun</class>
    </trace>
    <tree id="pronoun_3">
      <node type="nadj">
        <narg>
          <fs>
            <f name="cat"><sym value="np"/></f>
            <f name="bot">
              <fs>
                <f name="num"><sym varname="@N"/></f>
                <f name="case"><sym varname="@C"/></f>
              </fs>
            </f>
          </fs>
        </narg>
        <node type="anchor">
          <narg>
            <fs>
              <f name="cat"><sym value="pro"/></f>
              <f name="top">
                <fs>
                  <f name="num"><sym varname="@N"/></f>
                  <f name="case"><sym varname="@C"/></f>
                </fs>
              </f>
            </fs>
          </narg>
        </node>
      </node>
    </tree>
    <interface>
      <fs/>
    </interface>
  </entry>
  <entry name="noun_4">
    <family>noun</family>
    <trace>
      <class>noun</class>
    </trace>
    <tree id="noun_4">
      <node type="std">
        <narg>
          <fs>
            <f name="cat"><sym value="np"/></f>
            <f name="bot">
              <fs>
                <f name="num"><sym varname="@N"/></f>
              </fs>
            </f>
          </fs>
        </narg>
        <node type="subst" name="Det">
          <narg>
            <fs>
              <f name="cat"><sym value="d"/></f>
              <f name="top">
                <fs>
                  <f name="num"><sym varname="@N"/></f>
                </fs>
              </f>
            </fs>
          </narg>
        </node>
        <node type="anchor">
          <narg>
            <fs>
              <f name="cat"><sym value="n"/></f>
              <f name="top">
                <fs>
                  <f name="num"><sym varname="@N"/></f>
                </fs>
              </f>
            </fs>
          </narg>
        </node>
      </node>
    </tree>
    <interface>
      <fs/>
    </interface>
  </entry>
  <entry name="determiner_5">
    <family>determiner</family>
    <trace>
      <class>determiner</class>
    </trace>
    <tree id="determiner_5">
      <node type="anchor">
        <narg>
          <fs>
            <f name="cat"><sym value="d"/></f>
          </fs>
        </narg>
      </node>
    </tree>
    <interface>
      <fs/>
    </interface>
  </entry>
  <entry name="adjective_6">
    <family>adjective</family>
    <trace>
      <class>adjective</class>
    </trace>
    <tree id="adjective_6">
      <node type="std">
        <narg>
          <fs>
            <f name="cat"><sym value="n"/></f>
            <f name="bot">
              <fs>
                <f name="num"><sym varname="@N"/></f>
              </fs>
            </f>
          </fs>
        </narg>
        <node type="anchor">
          <narg>
            <fs>
              <f name="cat"><sym value="a"/></f>
            </fs>
          </narg>
        </node>
        <node type="foot">
          <narg>
            <fs>
              <f name="cat"><sym value="n"/></f>
              <f name="top">
                <fs>
                  <f name="num"><sym varname="@N"/></f>
                </fs>
              </f>
            </fs>
          </narg>
        </node>
      </node>
    </tree>
    <interface>
      <fs/>
    </interface>
  </entry>
  <entry name="preposition_7">
    <family>preposition</family>
    <trace>
      <class>preposition</class>
    </trace>
    <tree id="preposition_7">
      <node type="std">
        <narg>
          <fs>
            <f name="cat"><sym value="np"/></f>
            <f name="bot">
              <fs>
                <f name="num"><sym varname="@N"/></f>
              </fs>
            </f>
          </fs>
        </narg>
        <node type="foot">
          <narg>
            <fs>
              <f name="cat"><sym value="np"/></f>
              <f name="top">
                <fs>
                  <f name="num"><sym varname="@N"/></f>
                </fs>
              </f>
            </fs>
          </narg>
        </node>
        <node type="std">
          <narg>
            <fs>
              <f name="cat"><sym value="pp"/></f>
            </fs>
          </narg>
          <node type="anchor">
            <narg>
              <fs>
                <f name="cat"><sym value="p"/></f>
              </fs>
            </narg>
          </node>
          <node type="subst" name="Obj">
            <narg>
              <fs>
                <f name="cat"><sym value="np"/></f>
                <f name="top">
                  <fs>
                    <f name="case"><sym value="acc"/></f>
                  </fs>
                </f>
              </fs>
            </narg>
          </node>
        </node>
      </node>
    </tree>
    <interface>
      <fs/>
    </interface>
  </entry>
  <entry name="preposition_8">
    <family>preposition</family>
    <trace>
      <class>preposition</class>
    </trace>
    <tree id="preposition_8">
      <node type="std">
        <narg>
          <fs>
            <f name="cat"><sym value="vp"/></f>
            <f name="bot">
              <fs>
                <f name="num"><sym varname="@N"/></f>
              </fs>
            </f>
          </fs>
        </narg>
        <node type="foot">
          <narg>
            <fs>
              <f name="cat"><sym value="vp"/></f>
              <f name="top">
                <fs>
                  <f name="num"><sym varname="@N"/></f>
                </fs>
              </f>
            </fs>
          </narg>
        </node>
        <node type="std">
          <narg>
            <fs>
              <f name="cat"><sym value="pp"/></f>
            </fs>
          </narg>
          <node type="anchor">
            <narg>
              <fs>
                <f name="cat"><sym value="p"/></f>
              </fs>
            </narg>
          </node>
          <node type="subst" name="Obj">
            <narg>
              <fs>
                <f name="cat"><sym value="np"/></f>
                <f name="top">
                  <fs>
                    <f name="case"><sym value="acc"/></f>
                  </fs>
                </f>
              </fs>
            </narg>
          </node>
        </node>
      </node>
    </tree>
    <interface>
      <fs/>
    </interface>
  </entry>
</grammar>
